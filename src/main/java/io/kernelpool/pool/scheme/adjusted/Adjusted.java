package io.kernelpool.pool.scheme.adjusted;

import static io.kernelpool.pool.round.PoolSettings.BOUNDS;

import io.kernelpool.core.bytes.MemoryFormat;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.math.Range;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.pool.round.Adjustment;
import io.kernelpool.pool.round.Candidacy;
import io.kernelpool.pool.round.Learned;
import io.kernelpool.pool.round.Lesson;
import io.kernelpool.pool.round.RoundContext;
import io.kernelpool.pool.round.Scheme;
import io.kernelpool.pool.scheme.group.Bounded;
import io.kernelpool.pool.scheme.group.MemberMoments;
import io.kernelpool.pool.scheme.rescaled.Rescaled;
import io.kernelpool.pool.scheme.rescaled.SkillAverage;
import io.kernelpool.pool.scheme.skill.SkillWeights;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A forecast whose centre, width and shape are all learned from its own past errors. */
public final class Adjusted implements Scheme.Reshaping {
  public static final String NAME = "adjusted";

  public static final MemoryFormat<TrackErrors> OF_TRACK =
      new MemoryFormat<>(NAME, 2, TrackErrors.CODEC, TrackErrors.blank(RootScale.of(Range.ALL)));

  private static final MemoryFormat<GroupErrors> OF_GROUP =
      new MemoryFormat<>(NAME, 2, GroupErrors.CODEC, GroupErrors.NONE);

  @Override
  public String name() {
    return NAME;
  }

  /** From trials. */
  @Override
  public Optional<Candidacy> candidacy() {
    return Optional.of(new Candidacy(1, 0, 0, false));
  }

  @Override
  public List<String> drawsOn() {
    return List.of(SkillWeights.NAME);
  }

  @Override
  public Adjustment fit(RoundContext round) {
    Calibration calibration = recall(round.learned(), RootScale.of(round.settings().get(BOUNDS)));
    MemberMoments moments = round.view(MemberMoments.OF_ROUND);
    Calibration.Fit fit =
        calibration.fit(moments, round.view(Bounded.STRAYS), round.view(SkillWeights.BY_RECORD));
    round.keep(NAME, fit.toArray());
    if (round.heldBack()) {
      SkillAverage average = round.view(Rescaled.AVERAGE);
      return new Adjustment(NAME, 0, average.deviation() == 0 ? 0 : 1, average.forecast());
    }
    ScalarDistribution forecast =
        SkillAverage.tabulated(
            levels -> withTwoPart(round, levels, calibration.quantiles(fit, levels)));
    double mean = forecast.mean();
    double promised = Vectors.mean(moments.deviations());
    return new Adjustment(
        NAME,
        mean - Vectors.mean(moments.means()),
        promised == 0
            ? Math.sqrt(forecast.variance())
            : Math.min(forecast.meanDistance(mean) / promised, Double.MAX_VALUE),
        forecast);
  }

  @Override
  public boolean corrects() {
    return true;
  }

  @Override
  public boolean learns() {
    return true;
  }

  @Override
  public Learned learn(Lesson lesson, Learned before) {
    List<String> members = lesson.round().members();
    MemberMoments moments =
        MemberMoments.of(
            members,
            Lists.map(
                lesson.components().subList(0, members.size()), ScalarDistribution.class::cast));
    RootScale scale = RootScale.of(lesson.bounds());
    Calibration calibration = recall(before, scale);
    boolean[] strays = Bounded.straysIn(lesson.round());
    double[] kept = lesson.round().memos().get(NAME);
    Calibration.Fit fit = kept == null ? null : Calibration.Fit.of(kept);
    // A round may have kept no fit, or one on the scale of other bounds.
    if (fit == null || !fit.scale().equals(scale)) {
      fit = calibration.fit(moments, strays, Vectors.even(members.size()));
    }
    Calibration next =
        calibration.after(moments, strays, fit, lesson.outcome().toArray()[0], lesson.observedAt());
    Learned after = before.withTrack(OF_TRACK, next.track()).withShared(OF_GROUP, next.group());
    return Double.isInfinite(scale.lower())
        ? after
        : TwoPart.recall(before)
            .after(
                meanAboveBound(moments, strays, scale),
                Math.max(0, lesson.outcome().toArray()[0] - scale.lower()),
                lesson.observedAt())
            .keptIn(after);
  }

  private static Calibration recall(Learned learned, RootScale scale) {
    TrackErrors track = learned.track().get(OF_TRACK);
    return new Calibration(
        track.scale().equals(scale) ? track : TrackErrors.blank(scale),
        learned.shared().get(OF_GROUP));
  }

  /** Some quantiles, moved to the two-part forecast's as far as outcomes sit at the lower bound. */
  private static double[] withTwoPart(RoundContext round, double[] levels, double[] quantiles) {
    RootScale scale = RootScale.of(round.settings().get(BOUNDS));
    TwoPart twoPart = TwoPart.recall(round.learned());
    double share = Double.isInfinite(scale.lower()) ? 0 : twoPart.share();
    if (share > 0) {
      double[] amounts =
          twoPart.quantiles(
              meanAboveBound(round.view(MemberMoments.OF_ROUND), round.view(Bounded.STRAYS), scale),
              levels);
      Arrays.setAll(
          quantiles, k -> (1 - share) * quantiles[k] + share * (scale.lower() + amounts[k]));
    }
    return quantiles;
  }

  /** How far above the lower bound the members put the outcome, on average. */
  private static double meanAboveBound(MemberMoments moments, boolean[] strays, RootScale scale) {
    return Math.max(
        0,
        moments.mean(MemberMoments.without(strays, Vectors.even(strays.length))) - scale.lower());
  }
}
