package io.kernelpool.support;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.distribution.Reason;
import io.kernelpool.engine.Series;
import io.kernelpool.engine.StoredSeries;
import io.kernelpool.engine.Timers;
import io.kernelpool.event.Event;
import io.kernelpool.event.Rejected;
import io.kernelpool.event.Result;
import io.kernelpool.pool.PoolSettings;
import io.kernelpool.pool.WeightSolver;
import io.kernelpool.state.MemoryStorage;
import io.kernelpool.state.Storage;
import java.util.ArrayList;
import java.util.List;

/** One series' engine with a clock that the test moves, and all that it has published. */
public final class Bench {
  private final Storage storage;
  private final List<Result> results = new ArrayList<>();
  private final WeightSolver solver = new WeightSolver();
  private Timers timers = new Timers();
  private PoolSettings settings;
  private StoredSeries series;
  private long now;

  public Bench(PoolSettings.Builder settings) {
    this(settings, new MemoryStorage());
  }

  public Bench(PoolSettings.Builder settings, Storage storage) {
    this.storage = storage;
    restart(settings);
  }

  /** What a backtest of the events publishes. */
  public static Bench replay(PoolSettings.Builder settings, List<? extends Event> events) {
    return new Bench(settings).send(events).finish();
  }

  /** Forgets all but the stored state, as a crash does. */
  public Bench restart(PoolSettings.Builder next) {
    settings = next.build();
    timers = new Timers();
    evict();
    series.use(opened -> opened.resume(now));
    timers.update(series.series());
    return this;
  }

  /** Drops the series from memory, as a full cache does. */
  public Bench evict() {
    series =
        new StoredSeries(
            timers.patienceOf(Events.SERIES), settings, storage, solver, results::add, now);
    return this;
  }

  public Bench send(Event... events) {
    return send(List.of(events));
  }

  public Bench send(List<? extends Event> events) {
    for (Event event : events) {
      series.accept(event, now);
      timers.update(series.series());
    }
    return this;
  }

  /** Lets time pass with no input queued. */
  public Bench idle(long millis) {
    return pass(millis, now + millis);
  }

  /** Lets time pass while input is still queued somewhere. */
  public Bench busy(long millis) {
    return pass(millis, Long.MIN_VALUE);
  }

  private Bench pass(long millis, long caughtUpTo) {
    now += millis;
    while (timers.due(now, caughtUpTo) != null) {
      series.use(opened -> opened.wake(now, caughtUpTo));
      timers.update(series.series());
    }
    return this;
  }

  public Bench finish() {
    series.use(Series::finish);
    return this;
  }

  public WeightSolver solver() {
    return solver;
  }

  public List<Result> results() {
    return results;
  }

  public <T extends Result> List<T> all(Class<T> kind) {
    return results.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  public <T extends Result> T last(Class<T> kind) {
    List<T> all = all(kind);
    return all.get(all.size() - 1);
  }

  public List<JsonNode> json(Class<? extends Result> kind) {
    return all(kind).stream().map(Jsons::of).toList();
  }

  public List<Reason> reasons() {
    return all(Rejected.class).stream().map(Rejected::reason).toList();
  }
}
