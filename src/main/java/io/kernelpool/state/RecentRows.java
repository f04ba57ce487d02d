package io.kernelpool.state;

import static java.util.Objects.requireNonNullElse;

import io.kernelpool.pool.Experience;
import io.kernelpool.pool.History;
import io.kernelpool.pool.PastRound;
import io.kernelpool.pool.PoolSettings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows that a track keeps, oldest first, and what they teach. It is not thread-safe. */
public final class RecentRows {
  private final List<Row> rows;
  private final PoolSettings settings;
  private final int heapBytes;
  private @Nullable Knowledge latest;

  /** What was known by some time, and the newest outcome in it. */
  public record Knowledge(History history, @Nullable Long asOf) {}

  private RecentRows(List<Row> rows, PoolSettings settings, int heapBytes) {
    this.rows = rows;
    this.settings = settings;
    this.heapBytes = heapBytes;
  }

  public static RecentRows of(List<Row> rows, PoolSettings settings) {
    return new RecentRows(rows, settings, heapBytes(rows));
  }

  private static int heapBytes(List<Row> rows) {
    return rows.stream().mapToInt(Row::heapBytes).sum();
  }

  int heapBytes() {
    return heapBytes;
  }

  public @Nullable Row last() {
    return rows.isEmpty() ? null : rows.get(rows.size() - 1);
  }

  public List<Row> window() {
    return rows.subList(Math.max(0, rows.size() - settings.window()), rows.size());
  }

  /** With a new row, and without some of the oldest. */
  public RecentRows advanced(Row row, int dropped) {
    List<Row> next = new ArrayList<>(rows.size() + 1);
    next.addAll(rows.subList(dropped, rows.size()));
    next.add(row);
    return new RecentRows(
        next, settings, heapBytes + row.heapBytes() - heapBytes(rows.subList(0, dropped)));
  }

  public RecentRows replacing(int index, Row row) {
    List<Row> next = new ArrayList<>(rows);
    next.set(index, row);
    return of(next, settings);
  }

  /** All that is known. */
  public Knowledge latest() {
    if (latest == null) {
      latest = gather(Long.MAX_VALUE);
    }
    return latest;
  }

  /** Only outcomes observed by {@code time}: this is what keeps the future out of a pool. */
  public Knowledge knownAt(long time) {
    Row last = last();
    Long asOf = latest().asOf;
    boolean knowsAll =
        last == null || asOf == null || time >= Math.max(asOf, last.learnedThrough());
    return knowsAll ? latest() : gather(time);
  }

  private Knowledge gather(long time) {
    List<PastRound> known = new ArrayList<>(rows.size());
    Experience experience = null;
    long asOf = Long.MIN_VALUE;
    int lookback = settings.lookback();
    for (int i = rows.size() - 1; i >= 0 && known.size() < lookback; i--) {
      Row row = rows.get(i);
      if (row.observedAt() <= time) {
        known.add(row.knownAt(time));
        asOf = Math.max(asOf, row.changedBy(time));
        if (experience == null && row.learnedThrough() <= time) {
          experience = row.experience();
        }
      }
    }
    Collections.reverse(known);
    return new Knowledge(
        History.of(known, settings.window(), requireNonNullElse(experience, Experience.NONE)),
        known.isEmpty() ? null : asOf);
  }
}
