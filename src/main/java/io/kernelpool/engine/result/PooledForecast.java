package io.kernelpool.engine.result;

import static io.kernelpool.pool.round.PoolSettings.LEVELS;
import static io.kernelpool.pool.round.PoolSettings.RESOLUTION;
import static io.kernelpool.pool.round.PoolSettings.RISK;

import io.kernelpool.core.distribution.Categorical;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.PublishedDistribution;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.distribution.VectorSample;
import io.kernelpool.core.id.RoundId;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.score.Geometry;
import io.kernelpool.pool.RoundCombiner;
import io.kernelpool.pool.round.Adjustment;
import io.kernelpool.pool.round.CombinedRound;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.price.risk.PriceQuantiles;
import io.kernelpool.price.risk.TailRisk;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A round's combined forecast.
 *
 * @param weights by scheme, in the order of {@code members}
 * @param disagreementShares in the order of {@code members}
 * @param blendWeights in the order of {@code members}; empty unless a blend is published
 * @param memberSketches a few numbers that outline each member, in the order of {@code members}
 * @param price null unless the round comes from prices
 * @param risk for each confidence in the settings
 */
public record PooledForecast(
    RoundId round,
    int revision,
    long issuedAt,
    @Nullable Long asOf,
    String scoringRule,
    String scheme,
    List<String> members,
    List<String> missing,
    Map<String, double[]> weights,
    PublishedDistribution distribution,
    Summary summary,
    double entropy,
    double memberEntropy,
    double disagreement,
    double[] disagreementShares,
    Geometry geometry,
    List<Adjustment> adjustments,
    Map<String, Double> shares,
    double[] blendWeights,
    List<double[]> memberSketches,
    List<String> notes,
    @Nullable PriceQuantiles price,
    List<TailRisk> risk)
    implements Result {

  private static final double[] NONE = {};

  private static final double[] SKETCH_LEVELS = {0.05, 0.25, 0.5, 0.75, 0.95};

  /** Beyond this many axes or labels a sketch would only make the record large. */
  private static final int LONGEST_SKETCH = 32;

  /** Which revision of which round it is. */
  public record Heading(
      RoundId round, int revision, long issuedAt, @Nullable Long asOf, List<String> missing) {}

  /** The exact pool in a few numbers. An array is empty where it would make no sense. */
  public record Summary(double[] mean, double[] sd, double[] levels, double[] quantiles) {}

  @Override
  public ResultKind kind() {
    return ResultKind.POOLED;
  }

  /** {@code startPrice} is null unless the round comes from prices. */
  public static PooledForecast of(
      Heading heading,
      RoundCombiner.Combined combined,
      RoundCombiner combiner,
      @Nullable Double startPrice) {
    CombinedRound combination = combined.combination();
    List<Distribution> components = combined.components();
    PoolSettings settings = combiner.settings();
    List<String> members = combination.members();
    Map<String, double[]> weights = new LinkedHashMap<>();
    for (String scheme : combination.reported()) {
      if (combination.poolsMembers(scheme)) {
        weights.put(scheme, Arrays.copyOf(combination.weightsOf(scheme), members.size()));
      }
    }
    double[] published = combination.weightsOf(combination.published());
    double[] split = combination.splitWeights();
    Distribution pool = combined.published();
    Geometry geometry = combination.memberGeometry();
    Summary summary = summary(pool, settings.get(LEVELS));

    return new PooledForecast(
        heading.round,
        heading.revision,
        heading.issuedAt,
        heading.asOf,
        combiner.rule().name(),
        combination.published(),
        members,
        heading.missing,
        weights,
        settings.isSet(RESOLUTION)
            ? PublishedDistribution.of(pool, settings.get(RESOLUTION))
            : PublishedDistribution.brief(pool),
        summary,
        combination.geometry().poolEntropy(published),
        geometry.memberEntropy(split),
        geometry.disagreement(split),
        geometry.disagreementShares(split),
        geometry,
        RoundCombiner.corrections(combination),
        combination.shares(),
        combination.published().equals(CombinedRound.BLEND)
            ? RoundCombiner.weightsInBlend(combination)
            : NONE,
        Lists.map(components.subList(0, members.size()), member -> sketch(member, pool)),
        combination.notes(),
        startPrice == null || !(pool instanceof ScalarDistribution)
            ? null
            : PriceQuantiles.of(startPrice, summary.levels(), summary.quantiles()),
        pool instanceof ScalarDistribution scalar
            ? Lists.map(settings.get(RISK), confidence -> TailRisk.of(scalar, confidence))
            : List.of());
  }

  private static Summary summary(Distribution pool, List<Double> wanted) {
    if (pool instanceof ScalarDistribution scalar) {
      double sd = Math.sqrt(scalar.variance());
      double[] levels = Lists.toDoubles(wanted, Double::doubleValue);
      return new Summary(
          new double[] {scalar.mean()},
          Double.isFinite(sd) ? new double[] {sd} : NONE,
          levels,
          scalar.quantiles(levels));
    }
    if (pool instanceof VectorSample sample) {
      return new Summary(
          sample.mean(), Arrays.stream(sample.variances()).map(Math::sqrt).toArray(), NONE, NONE);
    }
    return new Summary(NONE, NONE, NONE, NONE);
  }

  private static double[] sketch(Distribution member, Distribution pool) {
    if (member instanceof ScalarDistribution scalar) {
      return scalar.quantiles(SKETCH_LEVELS);
    }
    if (member instanceof VectorSample sample) {
      return Arrays.stream(sample.mean()).limit(LONGEST_SKETCH).toArray();
    }
    return ((Categorical) pool)
        .labels().stream()
            .limit(LONGEST_SKETCH)
            .mapToDouble(((Categorical) member)::probability)
            .toArray();
  }
}
