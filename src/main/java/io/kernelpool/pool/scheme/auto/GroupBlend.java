package io.kernelpool.pool.scheme.auto;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.math.FadingMean;
import io.kernelpool.pool.scheme.group.GroupClock;
import io.kernelpool.pool.solver.WeightSolver;

/**
 * How a blend's candidates have done over a group.
 *
 * @param overlap how many cycles its rounds stay open
 */
public record GroupBlend(GroupClock clock, BlendRecord record, FadingMean overlap) {
  public static final GroupBlend NONE =
      new GroupBlend(GroupClock.START, BlendRecord.NONE, FadingMean.NONE);

  public static final Codec<GroupBlend> CODEC =
      new Codec<>(
          (out, group) ->
              out.put(GroupClock.CODEC, group.clock)
                  .put(BlendRecord.CODEC, group.record)
                  .put(FadingMean.CODEC, group.overlap),
          in ->
              new GroupBlend(
                  in.get(GroupClock.CODEC), in.get(BlendRecord.CODEC), in.get(FadingMean.CODEC)));

  /** From trials: how many rounds of evidence hold the group to the first shares. */
  private static final double GROUP_PULL = 3;

  /** From trials: how many hold a track to its group's. */
  private static final double TRACK_PULL = 60;

  /** From trials: what the mean overlap keeps at each cycle. */
  private static final double KEEP = 0.9;

  /**
   * The shares for one track. A scheme's luck is much the same on all tracks, so a cycle counts as
   * one round; where rounds do not overlap, as the root of its number of tracks. Overlap counts
   * twice: it leaves fewer independent rounds, and staler ones.
   */
  public double[] shares(double[] first, TrackBlend track, WeightSolver solver) {
    double rounds = Math.pow(Math.max(1, overlap.value()), 2);
    double[] ofGroup =
        record.best(
            first, GROUP_PULL * rounds * Math.pow(clock.breadth(), 1 - 0.5 / rounds), solver);
    return clock.breadth() > 1
        ? track.record().best(ofGroup, TRACK_PULL * rounds, solver)
        : ofGroup;
  }

  public GroupBlend after(
      BlendRecord round, TrackBlend track, long issuedAtCycle, long observedAt) {
    GroupClock next = clock.after(track.level().cycle(), observedAt);
    return new GroupBlend(
        next,
        record.after(next.cycle() != clock.cycle(), round),
        overlap.after(next.keptSince(clock, KEEP), next.overlapSince(issuedAtCycle)));
  }
}
