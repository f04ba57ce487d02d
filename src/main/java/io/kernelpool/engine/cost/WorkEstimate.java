package io.kernelpool.engine.cost;

import static io.kernelpool.pool.round.PoolSettings.BOUNDS;
import static io.kernelpool.pool.round.PoolSettings.DRESS;
import static io.kernelpool.pool.round.PoolSettings.LEVELS;
import static io.kernelpool.pool.round.PoolSettings.RESOLUTION;

import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.distribution.VectorSample;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.input.Limits;
import io.kernelpool.core.score.SquaredError;
import io.kernelpool.engine.cost.ScalarWork.Form;
import io.kernelpool.engine.cost.ScalarWork.Size;
import io.kernelpool.pool.RoundCombiner;
import io.kernelpool.pool.Schemes;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.pool.scheme.paper.QuantileCombination;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * How long one core takes to pool and score a round. It counts operations from the forecasts' sizes
 * and prices them at fixed nanoseconds, so every machine agrees. {@code WorkBenchmark} holds those
 * prices against the clock.
 */
public final class WorkEstimate {

  /** The quantiles by which any other scheme states a forecast of its own. */
  private static final int TABLE = 29;

  private static final double PLANE_DISTANCE = 0.6;
  private static final double DISTANCE = 0.7;
  private static final double PER_AXIS = 0.16;
  private static final double PER_AXIS_OF_FEW_DRAWS = 5;
  private static final double MULTIPLY_ADD = 0.8;
  private static final double PER_NUMBER = 100;
  private static final double PER_TREE_LEVEL = 26;
  private static final double PER_LABEL = 700;
  private static final double LABEL_COMPARISON = 1.5;

  private WorkEstimate() {}

  /** Refuses the forecast that has taken a round over the limit. */
  public static void require(
      PoolSettings settings, RoundCombiner combiner, List<Distribution> round) {
    double seconds = seconds(settings, combiner, round);
    if (seconds > Limits.WORK_SECONDS) {
      throw Reason.TOO_LARGE.because(
          "distribution",
          String.format(
              Locale.ROOT,
              "would take the round's work under %s to about %.0f s, over the limit of %d s; send"
                  + " fewer draws, quantiles, components or labels",
              combiner.rule().name(),
              Math.ceil(seconds),
              Limits.WORK_SECONDS));
    }
  }

  /** For one forecast from each member, all of the combiner's shape. */
  public static double seconds(
      PoolSettings settings, RoundCombiner combiner, List<Distribution> round) {
    String rule = combiner.rule().name();
    boolean squared = rule.equals(SquaredError.NAME);
    double nanos =
        switch (round.get(0).shape().kind()) {
          case SCALAR -> scalars(settings, combiner, squared, round);
          case VECTOR -> vectors(settings, squared, round);
          case LABEL -> labels(settings, rule.equals("rps"), round);
        };
    return nanos / 1e9;
  }

  private static double scalars(
      PoolSettings settings, RoundCombiner combiner, boolean squared, List<Distribution> round) {
    List<String> reshapings = combiner.reshapingNames();
    List<Size> members = new ArrayList<>(round.size());
    for (Distribution forecast : round) {
      members.add(
          forecast instanceof Sample sample && sample.size() == 1
              ? Size.ofDraws(Math.max(1, settings.get(DRESS)))
              : Size.of(
                  (ScalarDistribution) forecast,
                  settings.get(BOUNDS),
                  settings.score().thresholds()));
    }
    int quantiles = settings.get(RESOLUTION) + settings.get(LEVELS).size();
    List<Size> components = members;
    double work = 0;
    if (!reshapings.isEmpty()) {
      components = new ArrayList<>(members);
      boolean exact = reshapings.contains(QuantileCombination.NAME);
      int tables = reshapings.size() - (exact ? 1 : 0);
      components.addAll(Collections.nCopies(tables, Size.ofKnots(TABLE)));
      work = tables == 0 ? 0 : TABLE * ScalarWork.average(members).quantile();
      work += exact ? quantileAverage(settings, squared, members, components) : 0;
    }
    return work
        + ScalarWork.pool(components, quantiles)
        + (squared ? 0 : ScalarWork.geometry(components));
  }

  /**
   * The work of the exact quantile average. Where that has a simple type, it joins the components.
   */
  private static double quantileAverage(
      PoolSettings settings, boolean squared, List<Size> members, List<Size> components) {
    if (ScalarWork.hasSimpleAverage(members)) {
      if (members.get(0).form() != Form.SAMPLE) {
        return 0;
      }
      // Samples of one size step at the same levels.
      double steps = 0;
      Set<Double> sizes = new HashSet<>();
      for (Size member : members) {
        steps += sizes.add(member.knots()) ? member.knots() : 0;
      }
      components.add(Size.ofDraws(steps));
      return 2 * steps * members.size() * MULTIPLY_ADD;
    }
    Size average = ScalarWork.average(members);
    double work = 4 * average.cdf() + members.stream().mapToDouble(Size::integral).sum();
    work += squared ? ScalarWork.spread(average) : 0;
    if (Schemes.published(settings).equals(QuantileCombination.NAME)) {
      work += ScalarWork.spread(average) + settings.get(RESOLUTION) * average.quantile();
    }
    return work + (settings.score().thresholds().isAll() ? 0 : average.integral());
  }

  private static double vectors(PoolSettings settings, boolean squared, List<Distribution> round) {
    double axes = round.get(0).shape().dimension();
    double dressed =
        Math.max(1, Math.min(settings.get(DRESS), RoundCombiner.MOST_DRESSED_NUMBERS / axes));
    double draws = 0;
    for (Distribution forecast : round) {
      int size = ((VectorSample) forecast).size();
      draws += size == 1 ? dressed : size;
    }
    double members = round.size();
    double work = PER_NUMBER * draws * axes;
    if (squared) {
      double form = settings.score().matrix().isEmpty() ? 3 * axes : axes * axes;
      return work + MULTIPLY_ADD * form * (draws + members * members / 2);
    }
    return work
        + draws * draws / 2 * (axes == 2 ? PLANE_DISTANCE : DISTANCE + PER_AXIS * axes)
        + draws * (members + 1) / 2 * axes * PER_AXIS_OF_FEW_DRAWS;
  }

  private static double labels(PoolSettings settings, boolean ranked, List<Distribution> round) {
    double labels = 0;
    for (Distribution forecast : round) {
      labels += forecast.numbers();
    }
    double categories = settings.score().categories().size();
    double work = labels * (PER_LABEL + LABEL_COMPARISON * categories);
    return work
        + (ranked
            ? round.size() * categories * (PER_LABEL + round.size() * MULTIPLY_ADD)
            : PER_TREE_LEVEL
                * Math.getExponent(1 + labels / round.size())
                * labels
                * (round.size() - 1));
  }
}
