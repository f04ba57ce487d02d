package io.kernelpool.stream;

import static java.util.Objects.requireNonNull;

import io.kernelpool.cluster.Topics;
import io.kernelpool.engine.StoredSeries;
import io.kernelpool.engine.Timers;
import io.kernelpool.event.Alert;
import io.kernelpool.event.Event;
import io.kernelpool.event.PooledForecast;
import io.kernelpool.event.Reading;
import io.kernelpool.event.Rejected;
import io.kernelpool.event.Result;
import io.kernelpool.event.Scores;
import io.kernelpool.event.Weights;
import java.time.Duration;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** Drives the engine of each series in one partition, over a store and by the wall clock. */
final class EngineProcessor implements Processor<String, Reading, String, Result> {
  private static final Duration TICK = Duration.ofMillis(20);

  /** Timed work stops after this long, so that it can't outlast a transaction. */
  private static final long SLICE_NANOS = Duration.ofMillis(200).toNanos();

  private final PoolTopology topology;
  private final StateCache cache;

  /**
   * Streams reuses a processor after an aborted transaction; nothing in memory may outlive that.
   */
  private @Nullable Session session;

  EngineProcessor(PoolTopology topology, StateCache cache) {
    this.topology = topology;
    this.cache = cache;
  }

  @Override
  public void init(ProcessorContext<String, Result> context) {
    close();
    session = new Session(context);
  }

  @Override
  public void process(Record<String, Reading> record) {
    Session current = requireNonNull(session);
    if (record.value() instanceof Event event) {
      long now = current.context.currentSystemTimeMs();
      current.workOn(event.series(), series -> series.accept(event, now));
      topology.observer().processed(Math.max(0, System.currentTimeMillis() - record.timestamp()));
    } else {
      current.emit((Rejected) record.value());
    }
    current.commits.afterWork();
  }

  @Override
  public void close() {
    if (session != null) {
      session.stopTicking();
      session.commits.cancel();
      session.scope.close();
      session = null;
    }
  }

  /** From one {@code init} to its {@code close}. */
  private final class Session {
    private final ProcessorContext<String, Result> context;
    private final KeyValueStore<Bytes, byte[]> store;
    private final StateCache.Scope scope = cache.newScope();
    private final Timers timers = new Timers();
    private final CommitRequests commits;

    /** The stored series whose waits have not been restarted yet. */
    private final Set<String> dormant;

    private @Nullable Cancellable ticker;

    Session(ProcessorContext<String, Result> context) {
      this.context = context;
      store = context.getStateStore(Topics.SERIES_STORE);
      commits = new CommitRequests(context, topology.promptCommits());
      dormant = StoreStorage.storedSeries(store);
      tickIfWaiting();
    }

    void workOn(String name, Consumer<StoredSeries> work) {
      StoredSeries stored = scope.series(name);
      int bytes = stored == null ? 0 : stored.series().heapBytes();
      if (stored == null) {
        stored = open(name);
      }
      work.accept(stored);
      if (stored.series().heapBytes() != bytes) {
        scope.keep(name, stored);
      }
      timers.update(stored.series());
      tickIfWaiting();
    }

    private StoredSeries open(String name) {
      long now = context.currentSystemTimeMs();
      StoredSeries stored =
          new StoredSeries(
              timers.patienceOf(name),
              topology.settings().of(name),
              new StoreStorage(store, scope, name),
              topology.solver(),
              this::emit,
              now);
      if (dormant.remove(name)) {
        stored.use(series -> series.resume(now));
      }
      return stored;
    }

    void emit(Result result) {
      topology.observer().produced(result);
      context.forward(new Record<>(keyOf(result), result, context.currentSystemTimeMs()));
    }

    /** Every tick makes Streams commit, so there are none while nothing waits. */
    private void tickIfWaiting() {
      if (ticker == null && !isIdle()) {
        ticker = context.schedule(TICK, PunctuationType.WALL_CLOCK_TIME, this::tick);
      }
    }

    private boolean isIdle() {
      return dormant.isEmpty() && timers.isEmpty();
    }

    private void tick(long now) {
      long started = System.nanoTime();
      long caughtUpTo = Math.min(now, topology.caughtUpTo().getAsLong());
      while (System.nanoTime() - started < SLICE_NANOS) {
        String name = dormant.isEmpty() ? timers.due(now, caughtUpTo) : dormant.iterator().next();
        if (name == null) {
          break;
        }
        workOn(name, stored -> stored.use(series -> series.wake(now, caughtUpTo)));
        commits.afterWork();
      }
      if (isIdle()) {
        stopTicking();
      }
    }

    void stopTicking() {
      if (ticker != null) {
        ticker.cancel();
        ticker = null;
      }
    }
  }

  private static @Nullable String keyOf(Result result) {
    return switch (result.kind()) {
      case POOLED -> ((PooledForecast) result).round().series();
      case WEIGHTS ->
          ((Weights) result).round().series() + "@" + ((Weights) result).round().horizon();
      case SCORES -> ((Scores) result).round().series();
      case ALERTS -> ((Alert) result).round().series();
      case REJECTED -> ((Rejected) result).series();
    };
  }
}
