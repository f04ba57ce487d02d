package io.kernelpool.pool;

import io.kernelpool.distribution.Lists;
import io.kernelpool.distribution.Range;
import io.kernelpool.distribution.ScalarDistribution;
import io.kernelpool.distribution.Vectors;
import io.kernelpool.learn.Calibration;
import io.kernelpool.learn.GroupErrors;
import io.kernelpool.learn.MemberMoments;
import io.kernelpool.learn.RootScale;
import io.kernelpool.learn.TrackErrors;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/** A forecast whose centre, width and shape are all learned from its own past errors. */
final class Adjusted implements Scheme.Reshaping {
  static final String NAME = "adjusted";

  private static final MemoryFormat<TrackErrors> OF_TRACK =
      new MemoryFormat<>(NAME, 1, TrackErrors.CODEC, TrackErrors.blank(RootScale.of(Range.ALL)));

  private static final MemoryFormat<GroupErrors> OF_GROUP =
      new MemoryFormat<>(NAME, 1, GroupErrors.CODEC, GroupErrors.NONE);

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public List<String> drawsOn() {
    return List.of(Schemes.SKILL);
  }

  @Override
  public Adjustment fit(RoundContext round) {
    Calibration calibration =
        recall(round.learned(), RootScale.of(round.settings().bounds()), round.window()::rounds);
    MemberMoments moments = round.moments();
    Calibration.Fit fit = calibration.fit(moments, round.skill());
    round.keep(NAME, fit.toArray());
    if (round.heldBack()) {
      SkillAverage average = round.skillAverage();
      return new Adjustment(NAME, 0, average.deviation() == 0 ? 0 : 1, average.forecast());
    }
    ScalarDistribution forecast =
        SkillAverage.tabulated(calibration.quantiles(fit, SkillAverage.LEVELS));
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

  /** In release 1, members that were all points gave a normal whose sd was the scale. */
  @Override
  public ScalarDistribution rebuild(AverageForecast average, Adjustment adjustment) {
    return average.deviation() == 0 ? average.spreadOut(adjustment) : average.moved(adjustment);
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
    Calibration calibration = recall(before, scale, lesson.window());
    double[] kept = lesson.round().memos().get(NAME);
    Calibration.Fit fit = kept == null ? null : Calibration.Fit.of(kept);
    // Release 1 kept no fit, and one made under other bounds is on another scale.
    if (fit == null || !fit.scale().equals(scale)) {
      fit = calibration.fit(moments, Vectors.even(members.size()));
    }
    Calibration next =
        calibration.after(moments, fit, lesson.outcome().toArray()[0], lesson.observedAt());
    return before.withTrack(OF_TRACK, next.track()).withShared(OF_GROUP, next.group());
  }

  private static Calibration recall(
      Learned learned, RootScale scale, Supplier<List<PastRound>> window) {
    TrackErrors track = learned.track().get(OF_TRACK);
    return new Calibration(
        track.isBlank() || !track.scale().equals(scale) ? replayed(scale, window.get()) : track,
        learned.shared().get(OF_GROUP));
  }

  /** Release 1 kept no memory, but its rounds in the window hold what it takes to build one. */
  private static TrackErrors replayed(RootScale scale, List<PastRound> window) {
    Calibration calibration = new Calibration(TrackErrors.blank(scale), GroupErrors.NONE);
    for (int t = 0; t < window.size(); t++) {
      PastRound round = window.get(t);
      double[] means = round.traits().means();
      if (means.length > 0) {
        double[] deviations = new double[means.length];
        Arrays.fill(deviations, round.traits().deviation());
        MemberMoments moments = new MemberMoments(round.members(), means, deviations);
        Calibration.Fit fit = calibration.fit(moments, Vectors.even(means.length));
        calibration = calibration.after(moments, fit, round.outcome()[0], t);
      }
    }
    return calibration.track();
  }
}
