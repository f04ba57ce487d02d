package io.kernelpool.store.codec;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kernelpool.engine.state.settled.RecentRows;
import io.kernelpool.engine.state.settled.Row;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A track's rows in the store. A row is written alone as it comes, again with its run of four, and
 * once more with its page, so a window is about ten reads. Lone rows and runs go into a ring, which
 * needs no deletions.
 */
public final class RowPages {
  private static final int PAGE = 32;
  private static final int RUN = 4;
  private static final int RING = RUN + PAGE / RUN;

  private final int horizon;
  private final Records<Row.Key, List<Row>> pages;
  private final Records<Row.Key, List<Row>> ring;

  /**
   * The places that one record covers. It lacks any rows that had been dropped when it was written.
   */
  private record Span(long start, int size) {
    /** The largest that holds a place and is complete. */
    static Span holding(long place, long next) {
      int size = place / PAGE < next / PAGE ? PAGE : place / RUN < next / RUN ? RUN : 1;
      return new Span(place - place % size, size);
    }

    long end() {
      return start + size;
    }
  }

  public RowPages(ByteStore store, String series, int horizon) {
    this.horizon = horizon;
    pages = new Records<>(store, 'p', series, TrackCodecs.ROW_KEY, TrackCodecs.ROWS);
    ring = new Records<>(store, 'n', series, TrackCodecs.ROW_KEY, TrackCodecs.ROWS);
  }

  /** Null if the track has no rows. */
  public @Nullable RecentRows read(long first, long next) {
    if (first == next) {
      return null;
    }
    List<Row> rows = new ArrayList<>((int) (next - first));
    for (long place = first; place < next; place = first + rows.size()) {
      Span span = Span.holding(place, next);
      List<Row> found = recordsOf(span).require(keyOf(span));
      rows.addAll(found.subList(found.size() - (int) (span.end() - place), found.size()));
    }
    return RecentRows.of(first, rows);
  }

  /** Writes the difference between the rows as they are stored and as they are now. */
  @SuppressWarnings("ReferenceEquality") // A row that is still the same object has not changed.
  public void write(@Nullable RecentRows stored, @Nullable RecentRows now) {
    RecentRows before = requireNonNullElse(stored, RecentRows.of(0, List.of()));
    RecentRows after = requireNonNullElse(now, RecentRows.of(0, List.of()));
    for (long page = before.firstPlace() / PAGE; page < before.nextPlace() / PAGE; page++) {
      if (page < after.firstPlace() / PAGE || page >= after.nextPlace() / PAGE) {
        pages.put(new Row.Key(horizon, page), null);
      }
    }
    for (long slot = 0; stored != null && now == null && slot < RING; slot++) {
      ring.put(new Row.Key(horizon, slot), null);
    }
    for (long place = after.firstChangeSince(before); place < after.nextPlace(); place++) {
      if (requireNonNull(after.at(place)) != before.at(place)) {
        Span span = Span.holding(place, after.nextPlace());
        recordsOf(span).put(keyOf(span), after.between(span.start, span.end()));
        place = span.end() - 1;
      }
    }
  }

  private Records<Row.Key, List<Row>> recordsOf(Span span) {
    return span.size == PAGE ? pages : ring;
  }

  private Row.Key keyOf(Span span) {
    return new Row.Key(
        horizon,
        switch (span.size) {
          case PAGE -> span.start / PAGE;
          case RUN -> RUN + span.start % PAGE / RUN;
          default -> span.start % RUN;
        });
  }
}
