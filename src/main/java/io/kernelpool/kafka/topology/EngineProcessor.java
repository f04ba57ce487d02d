package io.kernelpool.kafka.topology;

import static java.util.Objects.requireNonNull;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.id.RoundId;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.PlacedForget;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.engine.result.Result;
import io.kernelpool.engine.result.Weights;
import io.kernelpool.engine.series.EngineSetup;
import io.kernelpool.engine.timers.DueQueue;
import io.kernelpool.kafka.cluster.Topics;
import io.kernelpool.store.codec.ByteStore;
import io.kernelpool.store.partition.GroupCache;
import io.kernelpool.store.partition.StoredGroups;
import java.time.Duration;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Drives the groups of one partition: by its records, by the wall clock, and at each commit. */
final class EngineProcessor implements Processor<String, byte[], String, Result> {
  private static final long BEAT_MILLIS = 20;

  /** Orders to forget come by no record, so an idle partition looks for them this often. */
  private static final long ORDERS_MILLIS = 2000;

  /** Timed work stops after this long, so that it can't outlast a transaction. */
  private static final long SLICE_NANOS = Duration.ofMillis(200).toNanos();

  private final PoolTopology topology;
  private final EngineSetup setup;
  private final GroupCache cache;

  /**
   * Streams reuses a processor after an aborted transaction; nothing in memory may outlive that.
   */
  private @Nullable Session session;

  EngineProcessor(PoolTopology topology, EngineSetup setup, GroupCache cache) {
    this.topology = topology;
    this.setup = setup;
    this.cache = cache;
  }

  @Override
  public void init(ProcessorContext<String, Result> context) {
    close();
    session = new Session(context);
  }

  @Override
  public void process(Record<String, byte[]> record) {
    requireNonNull(session).accept(record);
  }

  @Override
  public void close() {
    if (session != null) {
      session.close();
      session = null;
    }
  }

  /** From one {@code init} to its {@code close}. */
  private final class Session {
    private final ProcessorContext<String, Result> context;
    private final SavingStore store;
    private final StoredGroups groups;
    private final CommitRequests commits;
    private @Nullable Cancellable alarm;
    private int ordersKnown;
    private long alarmAt = DueQueue.NEVER;

    Session(ProcessorContext<String, Result> context) {
      this.context = context;
      store = SavingStore.within(context.getStateStore(Topics.SERIES_STORE));
      store.beforeCommit(this::save);
      ByteStore feeds = new StreamsByteStore(context.getStateStore(Topics.FEED_STORE));
      groups =
          new StoredGroups(
              new StoredGroups.Stores(new StreamsByteStore(store), feeds, topology.largestValue()),
              setup,
              cache,
              this::emit);
      commits = new CommitRequests(context, topology.promptCommits());
      takeOrders(Long.MIN_VALUE);
      setAlarm(groups.nextWorkAt());
    }

    void accept(Record<String, byte[]> record) {
      takeOrders(Parcels.decodedBy(record));
      long position = context.recordMetadata().orElseThrow().offset() * Parcels.MOST_INPUTS;
      for (Input input : Parcels.unpack(record.value())) {
        accept(record.key(), input, position++);
        topology.observer().processed(Math.max(0, System.currentTimeMillis() - record.timestamp()));
      }
      store.afterWork();
      commits.afterWork();
      setAlarm(Long.MIN_VALUE);
    }

    private void accept(@Nullable String routedAs, Input input, long position) {
      if (routedAs == null || routedAs.equals(setup.settings().groupOf(input.series()).name())) {
        groups.offer(input, position, context.currentSystemTimeMs());
      } else {
        emit(
            Rejected.of(
                input,
                Reason.MISMATCH.because(
                    "series",
                    "it was routed under other group settings than this instance has; give every"
                        + " instance the same settings, and send it again")));
      }
    }

    /** An input must not overtake an order that was given before it was sent. */
    private void takeOrders(long givenBy) {
      PoolTopology.Orders orders = topology.orders();
      if (orders != null) {
        for (PlacedForget order : orders.after(ordersKnown, givenBy)) {
          ordersKnown++;
          groups.expect(order);
        }
      }
    }

    private void emit(Result result) {
      topology.observer().produced(result);
      context.forward(new Record<>(keyOf(result), result, context.currentSystemTimeMs()));
    }

    private void save() {
      groups.save(context.currentSystemTimeMs());
    }

    /** Every alarm makes Streams commit, so none is set for before there may be work. */
    private void setAlarm(long workAt) {
      long now = context.currentSystemTimeMs();
      long ordersAt = topology.orders() == null ? DueQueue.NEVER : now + ORDERS_MILLIS;
      long due = Math.max(now + BEAT_MILLIS, Math.min(workAt, ordersAt));
      if (due < alarmAt) {
        cancelAlarm();
        alarmAt = due;
        alarm =
            context.schedule(
                Duration.ofMillis(due - now), PunctuationType.WALL_CLOCK_TIME, this::wake);
      }
    }

    private void wake(long now) {
      cancelAlarm();
      takeOrders(Long.MIN_VALUE);
      long started = System.nanoTime();
      long caughtUpTo = Math.min(now, topology.caughtUpTo().getAsLong());
      while (System.nanoTime() - started < SLICE_NANOS && groups.wake(now, caughtUpTo)) {
        commits.afterWork();
      }
      store.afterWork();
      setAlarm(groups.nextWorkAt());
    }

    private void cancelAlarm() {
      if (alarm != null) {
        alarm.cancel();
        alarm = null;
        alarmAt = DueQueue.NEVER;
      }
    }

    void close() {
      cancelAlarm();
      commits.cancel();
      groups.close();
    }
  }

  private static @Nullable String keyOf(Result result) {
    if (result instanceof Rejected rejected) {
      return rejected.series();
    }
    RoundId round = ResultEncoder.roundOf(result);
    return result instanceof Weights ? round.series() + "@" + round.horizon() : round.series();
  }
}
