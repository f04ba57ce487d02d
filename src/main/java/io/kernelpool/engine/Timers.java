package io.kernelpool.engine;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Finds the series whose waits are over without scanning them all. It is not thread-safe. */
public final class Timers {
  private final Map<String, Entry> waiting = new HashMap<>();
  private final NavigableSet<Entry> byDeadline = orderedBy(Entry::deadline);
  private final NavigableSet<Entry> byQuietWork = orderedBy(Entry::quietWork);

  private record Entry(WallClockWaits patience, long deadline, long quietWork) {}

  private static NavigableSet<Entry> orderedBy(ToLongFunction<Entry> due) {
    return new TreeSet<>(
        Comparator.comparingLong(due).thenComparing(entry -> entry.patience.series()));
  }

  /** A series' waits, which outlive its place in any cache. */
  public WallClockWaits patienceOf(String series) {
    Entry entry = waiting.get(series);
    return entry == null ? new WallClockWaits(series) : entry.patience;
  }

  /** Notes a series' waits after it did some work. */
  public void update(Series series) {
    WallClockWaits patience = series.patience();
    Entry next = new Entry(patience, patience.firstDeadline(), series.quietWorkAt());
    Entry old = waiting.get(patience.series());
    if (next.equals(old)) {
      return;
    }
    if (old != null) {
      waiting.remove(patience.series());
      byDeadline.remove(old);
      byQuietWork.remove(old);
    }
    if (Math.min(next.deadline, next.quietWork) != WallClockWaits.NEVER) {
      waiting.put(patience.series(), next);
      byDeadline.add(next);
      byQuietWork.add(next);
    }
  }

  public boolean isEmpty() {
    return waiting.isEmpty();
  }

  /** A series that has work for {@link Series#wake}, or null. */
  public @Nullable String due(long now, long caughtUpTo) {
    if (waiting.isEmpty()) {
      return null;
    }
    if (byDeadline.first().deadline <= now) {
      return byDeadline.first().patience.series();
    }
    return byQuietWork.first().quietWork <= caughtUpTo
        ? byQuietWork.first().patience.series()
        : null;
  }
}
