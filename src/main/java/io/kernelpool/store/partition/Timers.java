package io.kernelpool.store.partition;

import io.kernelpool.core.id.GroupId;
import io.kernelpool.engine.Engine;
import io.kernelpool.engine.timers.DueQueue;
import io.kernelpool.engine.timers.WallClockWaits;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the groups whose waits are over without scanning them all. It is not thread-safe. */
final class Timers {
  private final Map<GroupId, Entry> waiting = new HashMap<>();
  private final DueQueue<GroupId> byDeadline = new DueQueue<>();
  private final DueQueue<GroupId> byQuietWork = new DueQueue<>();

  private record Entry(WallClockWaits waits, long deadline, long quietWork) {}

  /** A group's waits, which outlive its place in any cache. */
  WallClockWaits waitsOf(GroupId id) {
    Entry entry = waiting.get(id);
    return entry == null ? new WallClockWaits() : entry.waits;
  }

  /** Notes a group's waits after it did some work. */
  void update(GroupId id, WallClockWaits waits) {
    Entry next = new Entry(waits, waits.firstDeadline(), waits.firstQuietWork());
    Entry old = waits.isEmpty() ? waiting.remove(id) : waiting.put(id, next);
    if (next.deadline != (old == null ? DueQueue.NEVER : old.deadline)) {
      byDeadline.set(id, next.deadline);
    }
    if (next.quietWork != (old == null ? DueQueue.NEVER : old.quietWork)) {
      byQuietWork.set(id, next.quietWork);
    }
  }

  long firstDue() {
    return Math.min(byDeadline.firstDue(), byQuietWork.firstDue());
  }

  /** A group that has work for {@link Engine#wake}, or null. */
  @Nullable GroupId due(long now, long caughtUpTo) {
    if (byDeadline.firstDue() <= now) {
      return byDeadline.first();
    }
    return byQuietWork.firstDue() <= caughtUpTo ? byQuietWork.first() : null;
  }
}
