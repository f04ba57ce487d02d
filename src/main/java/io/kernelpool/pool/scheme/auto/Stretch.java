package io.kernelpool.pool.scheme.auto;

import static io.kernelpool.pool.round.PoolSettings.BOUNDS;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.bytes.MemoryFormat;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.math.Range;
import io.kernelpool.pool.round.Adjustment;
import io.kernelpool.pool.round.Learned;
import io.kernelpool.pool.round.Lesson;
import io.kernelpool.pool.round.RoundContext;
import io.kernelpool.pool.scheme.group.GroupClock;
import io.kernelpool.pool.scheme.rescaled.SkillAverage;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * Widens or narrows a blend about its median, once its 90% band has clearly held too few outcomes
 * or too many. Scores are slow to show that, so the shares can't mend it in time.
 */
final class Stretch {
  private static final String NAME = Auto.NAME + "/stretch";
  private static final double[] BAND = {0.05, 0.5, 0.95};

  /** From trials: a track needs this many times the evidence to depart from its group. */
  private static final double TRACK_DOUBT = 3;

  /**
   * What a track has left after its group's factor.
   *
   * @param cycle the group's, when the track last settled
   * @param overlap for how many cycles that round was open
   */
  private record OfTrack(long cycle, int overlap, Misfit misfit) {
    static final MemoryFormat<OfTrack> MEMORY =
        new MemoryFormat<>(
            NAME,
            1,
            new Codec<>(
                (out, each) ->
                    out.putLong(each.cycle).putInt(each.overlap).put(Misfit.CODEC, each.misfit),
                in -> new OfTrack(in.getLong(), in.getInt(), in.get(Misfit.CODEC))),
            new OfTrack(GroupClock.NEVER, 1, Misfit.NONE));

    double factor(GroupClock clock) {
      return clock.breadth() > 1 ? misfit.factor(TRACK_DOUBT * overlap) : 1;
    }
  }

  private record OfGroup(GroupClock clock, Misfit misfit, Credit credit) {
    static final MemoryFormat<OfGroup> MEMORY =
        new MemoryFormat<>(
            NAME,
            1,
            new Codec<>(
                (out, each) ->
                    out.put(GroupClock.CODEC, each.clock)
                        .put(Misfit.CODEC, each.misfit)
                        .put(Credit.CODEC, each.credit),
                in ->
                    new OfGroup(
                        in.get(GroupClock.CODEC), in.get(Misfit.CODEC), in.get(Credit.CODEC))),
            new OfGroup(GroupClock.START, Misfit.NONE, Credit.FIRST));
  }

  /** What a round keeps: the band before any stretch, and the factors that it called for. */
  private record Memo(double lower, double median, double upper, double ofGroup, double ofTrack) {
    static Memo of(double[] numbers) {
      return new Memo(numbers[0], numbers[1], numbers[2], numbers[3], numbers[4]);
    }

    double[] toArray() {
      return new double[] {lower, median, upper, ofGroup, ofTrack};
    }

    /** A band that reaches a bound, or has a side of no width, says nothing of its own width. */
    boolean isClearOf(Range bounds) {
      return bounds.lower() < lower && lower < median && median < upper && upper < bounds.upper();
    }

    double errorOf(double outcome) {
      return Credit.REACH * (outcome - median) / ((outcome < median ? lower : upper) - median);
    }
  }

  private Stretch() {}

  /** Empty where the blend stands as it is. {@code overlap} is the group's usual one. */
  static Optional<Adjustment> of(RoundContext round, ScalarDistribution blend, double overlap) {
    OfGroup group = round.learned().shared().get(OfGroup.MEMORY);
    double[] band = blend.quantiles(BAND);
    Memo memo =
        new Memo(
            band[0],
            band[1],
            band[2],
            group.misfit.factor(group.clock.redundancy() * overlap),
            round.learned().track().get(OfTrack.MEMORY).factor(group.clock));
    Range bounds = round.settings().get(BOUNDS);
    if (!memo.isClearOf(bounds)) {
      return Optional.empty();
    }
    round.keep(NAME, memo.toArray());
    double factor = memo.ofGroup * memo.ofTrack;
    if (factor == 1 || !group.credit.isGood() || round.heldBack()) {
      return Optional.empty();
    }
    DoubleUnaryOperator stretched =
        value ->
            value == bounds.lower() || value == bounds.upper()
                ? value
                : bounds.clamp(memo.median + factor * (value - memo.median));
    return Optional.of(
        new Adjustment(
            Auto.NAME,
            0,
            factor,
            SkillAverage.tabulated(
                levels -> Arrays.stream(blend.quantiles(levels)).map(stretched).toArray())));
  }

  /** {@code overlap} is for how many cycles the round was open. */
  static Learned learn(Lesson lesson, Learned before, int overlap) {
    double[] kept = lesson.round().memos().get(NAME);
    if (kept == null) {
      return before;
    }
    Memo memo = Memo.of(kept);
    OfGroup group = before.shared().get(OfGroup.MEMORY);
    OfTrack track = before.track().get(OfTrack.MEMORY);
    double error = memo.errorOf(lesson.outcome().toArray()[0]);
    GroupClock clock = group.clock.after(track.cycle, lesson.observedAt());
    Misfit ofGroup = group.misfit.after(clock.cycle() != group.clock.cycle(), error, memo.ofGroup);
    Misfit ofTrack = track.misfit.after(true, error / memo.ofGroup, track.factor(clock));
    Credit credit =
        group.credit.after(
            error,
            memo.ofGroup * memo.ofTrack,
            1 / (Math.max(1, clock.breadth()) * Math.sqrt(overlap)));
    return before
        .withShared(OfGroup.MEMORY, new OfGroup(clock, ofGroup, credit))
        .withTrack(OfTrack.MEMORY, new OfTrack(clock.cycle(), overlap, ofTrack));
  }
}
