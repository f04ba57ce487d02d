package io.kernelpool.engine.state.settled;

import static io.kernelpool.pool.round.PoolSettings.WINDOW;

import io.kernelpool.pool.round.History;
import io.kernelpool.pool.round.Learned;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.pool.window.PastRound;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows that a track keeps, oldest first, and what they teach. It is not thread-safe. */
public final class RecentRows {
  private final long firstPlace;
  private final List<Row> rows;
  private final int heapBytes;

  /** Shared by all that come from one another by {@link #advanced} alone. */
  private final Object lineage;

  private @Nullable Knowledge latest;

  /** What was known by some time, and the newest outcome in it: the least long if there is none. */
  public record Knowledge(History history, long asOf) {}

  private RecentRows(long firstPlace, List<Row> rows, int heapBytes, Object lineage) {
    this.lineage = lineage;
    this.firstPlace = firstPlace;
    this.rows = rows;
    this.heapBytes = heapBytes;
  }

  public static RecentRows of(long firstPlace, List<Row> rows) {
    return new RecentRows(firstPlace, rows, heapBytes(rows), new Object());
  }

  private static int heapBytes(List<Row> rows) {
    int bytes = 0;
    for (Row row : rows) {
      bytes += row.heapBytes();
    }
    return bytes;
  }

  public int heapBytes() {
    return heapBytes;
  }

  public long firstPlace() {
    return firstPlace;
  }

  public long nextPlace() {
    return firstPlace + rows.size();
  }

  /** The first place at which these rows may differ from an earlier state of them. */
  public long firstChangeSince(RecentRows earlier) {
    return lineage.equals(earlier.lineage) ? Math.max(firstPlace, earlier.nextPlace()) : firstPlace;
  }

  /** Null where no row is kept. */
  public @Nullable Row at(long place) {
    return place < firstPlace || place >= nextPlace() ? null : rows.get((int) (place - firstPlace));
  }

  public @Nullable Row last() {
    return at(nextPlace() - 1);
  }

  /** The rows that are kept from one place to just before another. */
  public List<Row> between(long from, long to) {
    return rows.subList((int) Math.max(0, from - firstPlace), (int) (to - firstPlace));
  }

  /** The newest rows, at most so many. */
  public List<Row> newest(int count) {
    return rows.subList(Math.max(0, rows.size() - count), rows.size());
  }

  /** With a new row, and without those before a place. */
  public RecentRows advanced(Row row, long newFirstPlace) {
    int dropped = (int) (newFirstPlace - firstPlace);
    List<Row> next = new ArrayList<>(rows.size() + 1);
    next.addAll(rows.subList(dropped, rows.size()));
    next.add(row);
    return new RecentRows(
        newFirstPlace,
        next,
        heapBytes + row.heapBytes() - heapBytes(rows.subList(0, dropped)),
        lineage);
  }

  public RecentRows replacing(long place, Row row) {
    List<Row> next = new ArrayList<>(rows);
    next.set((int) (place - firstPlace), row);
    return new RecentRows(firstPlace, next, heapBytes, new Object());
  }

  /** Only outcomes observed by {@code time}: this is what keeps the future out of a pool. */
  public Knowledge knownAt(long time, PoolSettings settings) {
    if (latest == null) {
      latest = gather(Long.MAX_VALUE, settings);
    }
    return time >= latest.asOf ? latest : gather(time, settings);
  }

  private Knowledge gather(long time, PoolSettings settings) {
    List<PastRound> known = new ArrayList<>(rows.size());
    long asOf = Long.MIN_VALUE;
    int lookback = settings.lookback();
    for (int i = rows.size() - 1; i >= 0 && known.size() < lookback; i--) {
      Row row = rows.get(i);
      if (row.observedAt() <= time) {
        known.add(row.knownAt(time));
        asOf = Math.max(asOf, row.changedBy(time));
      }
    }
    Collections.reverse(known);
    return new Knowledge(History.of(known, settings.get(WINDOW), Learned.NOTHING), asOf);
  }
}
