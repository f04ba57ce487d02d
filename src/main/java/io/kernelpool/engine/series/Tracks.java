package io.kernelpool.engine.series;

import static io.kernelpool.pool.round.PoolSettings.BOUNDS;
import static io.kernelpool.pool.round.PoolSettings.REVISABLE;
import static java.util.Objects.requireNonNull;

import io.kernelpool.engine.state.GroupState;
import io.kernelpool.engine.state.MemoryTimeline;
import io.kernelpool.engine.state.SeriesState;
import io.kernelpool.engine.state.Track;
import io.kernelpool.engine.state.open.ForecastRef;
import io.kernelpool.engine.state.open.PoolRevision;
import io.kernelpool.engine.state.settled.RecentRows;
import io.kernelpool.engine.state.settled.RevisableRound;
import io.kernelpool.engine.state.settled.Row;
import io.kernelpool.engine.state.undo.LazyMap;
import io.kernelpool.pool.Schemes;
import io.kernelpool.pool.round.Learned;
import io.kernelpool.pool.round.Lesson;
import java.util.List;

/** What a series' tracks have learned: their windows, memories and rounds that can be corrected. */
public record Tracks(Series series) {
  /** Rows kept beyond the window, so that a straggler's round can be pooled as of its own time. */
  private static final int SPARE_ROWS = 32;

  public RecentRows rows(int horizon) {
    SeriesState state = series.state();
    RecentRows rows = state.windows().get(horizon);
    return rows != null ? rows : RecentRows.of(state.track(horizon).places().next(), List.of());
  }

  /** The window and the schemes' memories, as they were at a time. */
  public RecentRows.Knowledge knownAt(int horizon, long time) {
    GroupState group = series.group();
    RecentRows.Knowledge rows = rows(horizon).knownAt(time, series.settings());
    MemoryTimeline.Known own = series.state().track(horizon).memory().knownAt(time, group);
    MemoryTimeline.Known shared = group.sharedMemory().knownAt(time, group);
    return new RecentRows.Knowledge(
        rows.history().with(new Learned(own.memories(), shared.memories())),
        Math.max(rows.asOf(), Math.max(own.learnedThrough(), shared.learnedThrough())));
  }

  /**
   * Adds a settled round, and returns its place. The window takes it even if our own schemes are
   * not to learn from it.
   */
  public long append(Assessment result, boolean teaches) {
    int horizon = result.round().horizon();
    PoolRevision pool = result.pool();
    SeriesState state = series.state();
    RecentRows rows = rows(horizon);
    Track track = teaches ? afterLesson(state.track(horizon), result) : state.track(horizon);
    Track.Places places = track.places();
    long end = places.next() + 1;
    state.revisable().put(new Row.Key(horizon, places.next()), new RevisableRound(pool, 0));
    long ownEntriesBefore = places.ownEntriesBefore();
    for (ForecastRef forecast : pool.forecasts()) {
      if (!forecast.isInline()) {
        ownEntriesBefore = end;
        series.group().largeForecasts().finishedWith(forecast.entry());
      }
    }
    int revisable = series.settings().get(REVISABLE);
    int kept = Math.max(series.settings().lookback() + SPARE_ROWS, revisable);
    Track.Places next =
        new Track.Places(
            Math.max(places.firstRow(), end - kept),
            Math.max(places.firstRevisable(), end - revisable),
            end,
            ownEntriesBefore,
            places.lessons() + 1);
    dropRevisable(horizon, places.firstRevisable(), next);
    Row row =
        new Row(
            pool.issuedAt(),
            result.outcome().observedAt(),
            result.past(),
            null,
            result.published());
    state.windows().put(horizon, rows.advanced(row, next.firstRow()));
    state.put(track.with(next).heardAt(state.lastEventAt()));
    return places.next();
  }

  private Track afterLesson(Track track, Assessment result) {
    GroupState group = series.group();
    long time = result.outcome().observedAt();
    Lesson lesson = result.lesson(series.settings().get(BOUNDS));
    Learned learned =
        Schemes.learn(lesson, new Learned(track.memory().latest(), group.sharedMemory().latest()));
    group.setSharedMemory(group.sharedMemory().after(learned.shared(), time, group));
    return track.with(track.memory().after(learned.track(), time, group));
  }

  /** Whether a place still holds the round of an outcome: a track that was dropped counts anew. */
  public boolean holds(Row.Key key, long observedAt) {
    Row row = rows(key.horizon()).at(key.place());
    return row != null && row.observedAt() <= observedAt;
  }

  /** Puts a corrected outcome in its round's old place. The schemes' memories are not rewound. */
  public void correct(Row.Key key, int revision, Assessment result) {
    SeriesState state = series.state();
    RecentRows rows = rows(key.horizon());
    Row.Correction correction = new Row.Correction(result.outcome().observedAt(), result.past());
    Row row = requireNonNull(rows.at(key.place())).corrected(correction, result.published());
    state.windows().put(key.horizon(), rows.replacing(key.place(), row));
    state.revisable().put(key, new RevisableRound(result.pool(), revision));
    Track track = state.track(key.horizon());
    Track.Places old = track.places();
    state.put(
        track.with(
            new Track.Places(
                old.firstRow(),
                old.firstRevisable(),
                old.next(),
                old.ownEntriesBefore(),
                old.lessons() + 1)));
  }

  /** Drops all that a track has learned. Its places go on counting. */
  public void unlearn(int horizon) {

    SeriesState state = series.state();
    if (state.windows().get(horizon) != null) {
      state.windows().remove(horizon);
    }
    Track track = state.track(horizon);
    Track.Places old = track.places();
    Track.Places next =
        new Track.Places(
            old.next(), old.next(), old.next(), old.ownEntriesBefore(), old.lessons() + 1);
    dropRevisable(horizon, old.firstRevisable(), next);
    state.put(track.with(next).with(track.memory().cleared(series.group())));
  }

  private void dropRevisable(int horizon, long from, Track.Places next) {
    LazyMap<Row.Key, RevisableRound> revisable = series.state().revisable();
    for (long place = from; place < next.firstRevisable(); place++) {
      Row.Key key = new Row.Key(horizon, place);
      if (place < next.ownEntriesBefore()) {
        revisable.require(key).pool().forecasts().forEach(series.group()::removeDistribution);
      }
      revisable.remove(key);
    }
  }
}
