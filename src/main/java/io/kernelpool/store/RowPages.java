package io.kernelpool.store;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kernelpool.state.RecentRows;
import io.kernelpool.state.Row;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A track's rows in the store. Each is written alone as it comes, into a ring that needs no
 * deletions, and once more with its page when that is full. A window is then a few reads.
 */
final class RowPages {
  private static final int PAGE = 16;

  private final int horizon;
  private final Records<Row.Key, List<Row>> pages;
  private final Records<Row.Key, List<Row>> ring;

  RowPages(ByteStore store, String series, int horizon) {
    this.horizon = horizon;
    pages = new Records<>(store, 'p', series, TrackCodecs.ROW_KEY, TrackCodecs.ROWS);
    ring = new Records<>(store, 'n', series, TrackCodecs.ROW_KEY, TrackCodecs.ROWS);
  }

  /** Null if the track has no rows. */
  @Nullable RecentRows read(long first, long next) {
    if (first == next) {
      return null;
    }
    List<Row> rows = new ArrayList<>((int) (next - first));
    for (long page = first / PAGE; page < next / PAGE; page++) {
      List<Row> found = pages.require(key(page));
      int wanted = (int) Math.min(PAGE, (page + 1) * PAGE - first);
      rows.addAll(found.subList(found.size() - wanted, found.size()));
    }
    for (long place = first + rows.size(); place < next; place++) {
      rows.addAll(ring.require(key(place % PAGE)));
    }
    return RecentRows.of(first, rows);
  }

  /** Writes the difference between the rows as they are stored and as they are now. */
  @SuppressWarnings("ReferenceEquality") // A row that is still the same object has not changed.
  void write(@Nullable RecentRows stored, @Nullable RecentRows now) {
    RecentRows before = requireNonNullElse(stored, RecentRows.of(0, List.of()));
    RecentRows after = requireNonNullElse(now, RecentRows.of(0, List.of()));
    long firstPage = after.firstPlace() / PAGE;
    long endPage = after.nextPlace() / PAGE;
    for (long page = before.firstPlace() / PAGE; page < before.nextPlace() / PAGE; page++) {
      if (page < firstPage || page >= endPage) {
        pages.put(key(page), null);
      }
    }
    for (long slot = 0; stored != null && now == null && slot < PAGE; slot++) {
      ring.put(key(slot), null);
    }
    for (long place = after.firstChangeSince(before); place < after.nextPlace(); place++) {
      Row row = requireNonNull(after.at(place));
      if (row == before.at(place)) {
        continue;
      }
      long page = place / PAGE;
      if (page == endPage) {
        ring.put(key(place % PAGE), List.of(row));
      } else {
        pages.put(key(page), after.between(page * PAGE, (page + 1) * PAGE));
        place = (page + 1) * PAGE - 1;
      }
    }
  }

  private Row.Key key(long number) {
    return new Row.Key(horizon, number);
  }
}
