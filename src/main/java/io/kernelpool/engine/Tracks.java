package io.kernelpool.engine;

import static java.util.Objects.requireNonNullElse;

import io.kernelpool.event.Outcome;
import io.kernelpool.event.Scores;
import io.kernelpool.pool.CombinedRound;
import io.kernelpool.pool.Experience;
import io.kernelpool.state.ForecastRef;
import io.kernelpool.state.PoolRevision;
import io.kernelpool.state.RecentRows;
import io.kernelpool.state.Revisable;
import io.kernelpool.state.Row;
import io.kernelpool.state.Tables;
import io.kernelpool.state.Track;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Each horizon's rolling window, and the settled rounds that can still be corrected. */
final class Tracks {
  /** Rows kept beyond the window, so that a straggler's round can be pooled as of its own time. */
  private static final int SPARE_ROWS = 32;

  private final Ledger ledger;
  private final Tables tables;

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

  RecentRows rows(int horizon) {
    RecentRows rows = tables.recentRows().get(horizon);
    if (rows == null) {
      Track track = get(horizon);
      rows =
          RecentRows.of(
              tables
                  .rows()
                  .requireRun(
                      LongStream.range(track.firstRow(), track.nextPlace())
                          .mapToObj(place -> new Row.Key(horizon, place))
                          .toList()),
              ledger.settings());
      tables.recentRows().put(horizon, rows);
    }
    return rows;
  }

  /** Adds a settled round, and returns its place. */
  long append(
      int horizon, PoolRevision pooling, Outcome outcome, double[] scores, Scores.Score published) {
    Track track = get(horizon);
    RecentRows rows = rows(horizon);
    Row last = rows.last();
    CombinedRound combination = pooling.combination();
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

    int revisable = ledger.settings().revisable();
    long end = key.place() + 1;
    Track next =
        trim(
            pooling.forecasts().stream().anyMatch(ForecastRef::hasOwnEntry)
                ? track.withOwnEntriesAt(key.place())
                : track,
            end - Math.max(ledger.settings().lookback() + SPARE_ROWS, revisable),
            end - revisable,
            end);
    tables
        .recentRows()
        .put(horizon, rows.advanced(row, (int) (next.firstRow() - track.firstRow())));
    return key.place();
  }

  @Nullable Revisable revisable(Row.Key key) {
    return tables.revisable().get(key);
  }

  /** Puts a corrected outcome in its round's old place. Running states are not rewound. */
  void correct(Row.Key key, Revisable revised, Row.Correction correction, Scores.Score published) {
    Track track = get(key.horizon());
    Row row = tables.rows().require(key).corrected(correction, published);
    RecentRows rows = rows(key.horizon()).replacing((int) (key.place() - track.firstRow()), row);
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
      if (place < track.ownEntriesBefore()) {
        tables
            .revisable()
            .require(key)
            .pooling()
            .forecasts()
            .forEach(ledger.distributions()::delete);
      }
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
