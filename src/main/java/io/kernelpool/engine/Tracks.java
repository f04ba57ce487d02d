package io.kernelpool.engine;

import static java.util.Objects.requireNonNullElse;

import io.kernelpool.event.Outcome;
import io.kernelpool.event.Scores;
import io.kernelpool.pool.Combination;
import io.kernelpool.pool.Experience;
import io.kernelpool.pool.History;
import io.kernelpool.pool.PastRound;
import io.kernelpool.state.Pooling;
import io.kernelpool.state.Revisable;
import io.kernelpool.state.Row;
import io.kernelpool.state.Tables;
import io.kernelpool.state.Track;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Each horizon's rolling window, and the settled rounds that can still be corrected. */
final class Tracks {
  /** Rows kept beyond the window, so that a straggler's round can be pooled as of its own time. */
  private static final int SPARE_ROWS = 32;

  private final Ledger ledger;
  private final Tables tables;

  /** What was known by some time, and the newest outcome in it. */
  record Knowledge(History history, @Nullable Long asOf) {}

  Tracks(Ledger ledger) {
    this.ledger = ledger;
    this.tables = ledger.tables();
  }

  Track get(int horizon) {
    return requireNonNullElse(tables.tracks().get(horizon), Track.empty(horizon));
  }

  void put(Track track) {
    tables.tracks().put(track.horizon(), track);
  }

  /** The rows that are kept, oldest first. */
  List<Row> rows(int horizon) {
    List<Row> rows = tables.recentRows().get(horizon);
    if (rows == null) {
      Track track = get(horizon);
      rows =
          LongStream.range(track.firstRow(), track.nextPlace())
              .mapToObj(place -> tables.rows().require(new Row.Key(horizon, place)))
              .toList();
      tables.recentRows().put(horizon, rows);
    }
    return rows;
  }

  List<Row> window(int horizon) {
    List<Row> rows = rows(horizon);
    return rows.subList(Math.max(0, rows.size() - ledger.settings().window()), rows.size());
  }

  /** Only outcomes observed by {@code time}: this is what keeps the future out of a pool. */
  Knowledge knownAt(int horizon, long time) {
    List<Row> rows = rows(horizon);
    List<PastRound> known = new ArrayList<>(rows.size());
    Experience experience = null;
    long asOf = Long.MIN_VALUE;
    int lookback = ledger.settings().lookback();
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
        new History(known, requireNonNullElse(experience, Experience.NONE)),
        known.isEmpty() ? null : asOf);
  }

  /** Adds a settled round, and returns its place. */
  long append(
      int horizon, Pooling pooling, Outcome outcome, double[] scores, Scores.Score published) {
    Track track = get(horizon);
    List<Row> rows = new ArrayList<>(rows(horizon));
    Row last = rows.isEmpty() ? null : rows.get(rows.size() - 1);
    Combination combination = pooling.combination();
    Row row =
        new Row(
            pooling.issuedAt(),
            outcome.observedAt(),
            combination.settled(outcome.value(), scores),
            null,
            (last == null ? Experience.NONE : last.experience()).after(combination, scores),
            last == null
                ? outcome.observedAt()
                : Math.max(outcome.observedAt(), last.learnedThrough()),
            published);
    Row.Key key = new Row.Key(horizon, track.nextPlace());
    tables.rows().put(key, row);
    tables.revisable().put(key, new Revisable(pooling, 0));
    rows.add(row);

    int revisable = ledger.settings().revisable();
    long end = key.place() + 1;
    Track next =
        trim(
            track,
            end - Math.max(ledger.settings().lookback() + SPARE_ROWS, revisable),
            end - revisable,
            end);
    rows.subList(0, (int) (next.firstRow() - track.firstRow())).clear();
    tables.recentRows().put(horizon, rows);
    return key.place();
  }

  @Nullable Revisable revisable(Row.Key key) {
    return tables.revisable().get(key);
  }

  /** Puts a corrected outcome in its round's old place. Running states are not rewound. */
  void correct(Row.Key key, Revisable revised, Row.Correction correction, Scores.Score published) {
    Track track = get(key.horizon());
    Row row = tables.rows().require(key).corrected(correction, published);
    List<Row> rows = new ArrayList<>(rows(key.horizon()));
    rows.set((int) (key.place() - track.firstRow()), row);
    tables.rows().put(key, row);
    tables.revisable().put(key, revised);
    tables.recentRows().put(key.horizon(), rows);
    put(track.afterLesson(track.firstRow(), track.firstRevisable(), track.nextPlace()));
  }

  /** Drops all that a track has learned. Places go on counting, so old ones are never reused. */
  void forget(Track track) {
    trim(track, track.nextPlace(), track.nextPlace(), track.nextPlace());
    tables.recentRows().delete(track.horizon());
  }

  private Track trim(Track track, long firstRow, long firstRevisable, long nextPlace) {
    for (long place = track.firstRow(); place < firstRow; place++) {
      tables.rows().delete(new Row.Key(track.horizon(), place));
    }
    for (long place = track.firstRevisable(); place < firstRevisable; place++) {
      Row.Key key = new Row.Key(track.horizon(), place);
      tables.revisable().require(key).pooling().forecasts().forEach(tables.forecasts()::delete);
      tables.revisable().delete(key);
    }
    Track next =
        track.afterLesson(
            Math.max(firstRow, track.firstRow()),
            Math.max(firstRevisable, track.firstRevisable()),
            nextPlace);
    put(next);
    return next;
  }
}
