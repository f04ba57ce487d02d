package io.kernelpool.learn;

import io.kernelpool.bytes.Codec;

/**
 * The time by which a group forgets. It ticks when a track settles a second round since the last
 * tick, at a later time. So it keeps the pace of the group's fastest track, however many tracks
 * there are and whether or not their outcomes share a timestamp.
 *
 * @param earlier how many tracks settled in each past tick
 * @param tracks how many have settled in this one
 */
public record GroupClock(long tick, long startedAt, FadingMean earlier, int tracks) {
  /** The tick of a track that has settled no round. */
  public static final long NEVER = -1;

  public static final GroupClock START = new GroupClock(0, Long.MIN_VALUE, FadingMean.NONE, 0);

  public static final Codec<GroupClock> CODEC =
      new Codec<>(
          (out, clock) ->
              out.putLong(clock.tick)
                  .putLong(clock.startedAt)
                  .put(FadingMean.CODEC, clock.earlier)
                  .putInt(clock.tracks),
          in -> new GroupClock(in.getLong(), in.getLong(), in.get(FadingMean.CODEC), in.getInt()));

  private static final double KEEP = 0.9;

  /** A slow track in a fast group is open for many ticks, yet its rounds need not overlap. */
  private static final int LONGEST_OVERLAP = 5;

  /** Tracks err together, so each further one adds only this share of a round's doubt. */
  private static final double CORRELATION = 0.4;

  /** The clock after an outcome of a track that last settled at {@code trackTick}. */
  public GroupClock after(long trackTick, long observedAt) {
    if (trackTick != tick) {
      return new GroupClock(tick, tracks == 0 ? observedAt : startedAt, earlier, tracks + 1);
    }
    return observedAt > startedAt
        ? new GroupClock(tick + 1, observedAt, earlier.after(KEEP, tracks), 1)
        : this;
  }

  /** What a memory that keeps {@code perTick} at each tick has kept since an earlier clock. */
  public double keptSince(GroupClock before, double perTick) {
    return tick == before.tick ? 1 : perTick;
  }

  /**
   * For how many ticks a round was open that settles now, and so how many rounds share its error.
   */
  int overlapSince(long issuedAtTick) {
    return (int) Math.max(1, Math.min(LONGEST_OVERLAP, tick - issuedAtTick));
  }

  /** How many tracks usually settle in a tick. */
  public double breadth() {
    return Math.max(1, Math.max(tracks, earlier.value()));
  }

  /** How many of the group's rounds are worth one independent round: its design effect. */
  public double redundancy() {
    return 1 + CORRELATION * (breadth() - 1);
  }
}
