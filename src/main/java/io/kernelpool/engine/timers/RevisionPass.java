package io.kernelpool.engine.timers;

import io.kernelpool.engine.state.open.OpenRounds;
import org.jspecify.annotations.Nullable;

/**
 * A pass over a group's provisional rounds, to revise those that have missed an outcome.
 *
 * <p>A pass after every outcome would cost the square of a backfill's length. So a pass waits for a
 * lull in the outcomes, and a round that passes have revised n times needs a lull 4ⁿ times as long.
 */
public final class RevisionPass {
  /** The level of a pass that skips no round, and counts against none. */
  public static final int EVERY_ROUND = Integer.MAX_VALUE;

  private static final long FIRST_LULL_MILLIS = 1500;
  private static final int LAST_LEVEL = 12;

  private long lullFrom;
  private long dueAt = DueQueue.NEVER;
  private int level;
  private boolean skippedAny;
  private OpenRounds.@Nullable Slot reached;

  void outcomeApplied(long now) {
    lullFrom = now;
    if (level == EVERY_ROUND) {
      // It goes on, and is followed by a pass for this outcome.
      skippedAny = true;
    } else {
      start(0);
    }
  }

  void reviseAll(long due) {
    dueAt = level == EVERY_ROUND ? Math.min(dueAt, due) : due;
    level = EVERY_ROUND;
    reached = null;
  }

  private void start(int newLevel) {
    level = newLevel;
    dueAt = lullFrom + (FIRST_LULL_MILLIS << (2 * Math.min(level, LAST_LEVEL)));
    skippedAny = false;
    reached = null;
  }

  public long dueAt() {
    return dueAt;
  }

  /** It revises the rounds that passes have revised no more often than this. */
  public int level() {
    return level;
  }

  /** Notes a round that a later pass must come back for. */
  public void skipped() {
    skippedAny = true;
  }

  public OpenRounds.@Nullable Slot reached() {
    return reached;
  }

  /** Notes its progress; null is the end. */
  public void moveTo(OpenRounds.@Nullable Slot slot) {
    reached = slot;
    if (slot == null && skippedAny) {
      start(level == EVERY_ROUND ? 0 : level + 1);
    } else if (slot == null) {
      level = 0;
      dueAt = DueQueue.NEVER;
    }
  }
}
