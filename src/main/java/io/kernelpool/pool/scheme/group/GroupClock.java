package io.kernelpool.pool.scheme.group;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.math.FadingMean;

/**
 * The time by which a group forgets. A cycle ends when a track settles a second round in it, at a
 * later time. So it keeps the pace of the group's fastest track, however many tracks there are and
 * whether or not their outcomes share a timestamp.
 *
 * @param earlier how many tracks settled in each past cycle
 * @param tracks how many have settled in this one
 */
public record GroupClock(long cycle, long startedAt, FadingMean earlier, int tracks) {
  /** The cycle of a track that has settled no round. */
  public static final long NEVER = -1;

  public static final GroupClock START = new GroupClock(0, Long.MIN_VALUE, FadingMean.NONE, 0);

  public static final Codec<GroupClock> CODEC =
      new Codec<>(
          (out, clock) ->
              out.putLong(clock.cycle)
                  .putLong(clock.startedAt)
                  .put(FadingMean.CODEC, clock.earlier)
                  .putInt(clock.tracks),
          in -> new GroupClock(in.getLong(), in.getLong(), in.get(FadingMean.CODEC), in.getInt()));

  /** From trials: what the usual number of tracks keeps at each cycle. */
  private static final double KEEP = 0.9;

  /**
   * From trials: the most rounds that are taken to overlap. A slow track in a fast group is open
   * for many cycles, yet its rounds need not.
   */
  private static final int LONGEST_OVERLAP = 5;

  /** From trials: how far tracks err together. The design effect that it enters is from theory. */
  private static final double CORRELATION = 0.4;

  /** The clock after an outcome of a track that last settled at {@code trackCycle}. */
  public GroupClock after(long trackCycle, long observedAt) {
    if (trackCycle != cycle) {
      return new GroupClock(cycle, tracks == 0 ? observedAt : startedAt, earlier, tracks + 1);
    }
    return observedAt > startedAt
        ? new GroupClock(cycle + 1, observedAt, earlier.after(KEEP, tracks), 1)
        : this;
  }

  /** What a memory that keeps {@code perCycle} at each cycle has kept since an earlier clock. */
  public double keptSince(GroupClock before, double perCycle) {
    return cycle == before.cycle ? 1 : perCycle;
  }

  /**
   * For how many cycles a round was open that settles now, and so how many rounds share its error.
   */
  public int overlapSince(long issuedAtCycle) {
    return (int) Math.max(1, Math.min(LONGEST_OVERLAP, cycle - issuedAtCycle));
  }

  /** How many tracks usually settle in a cycle. */
  public double breadth() {
    return Math.max(1, Math.max(tracks, earlier.value()));
  }

  /** How many of the group's rounds are worth one independent round: its design effect. */
  public double redundancy() {
    return 1 + CORRELATION * (breadth() - 1);
  }
}
