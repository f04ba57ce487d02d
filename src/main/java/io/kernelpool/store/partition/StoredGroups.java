package io.kernelpool.store.partition;

import static java.util.Objects.requireNonNull;

import io.kernelpool.core.id.GroupId;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.PlacedForget;
import io.kernelpool.engine.Engine;
import io.kernelpool.engine.EngineOutput;
import io.kernelpool.engine.result.Result;
import io.kernelpool.engine.series.EngineSetup;
import io.kernelpool.engine.timers.WallClockWaits;
import io.kernelpool.store.codec.ByteStore;
import io.kernelpool.store.codec.ChunkedStore;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs the groups of one partition over a store. It is not thread-safe.
 *
 * <p>Events change only memory. Whoever commits must call {@link #save} first, so that the state
 * lands in the same transaction as the input offsets and the results.
 */
public final class StoredGroups implements AutoCloseable {
  /** How much the unsaved groups may grow in memory before they are saved ahead of a commit. */
  private static final long MOST_UNSAVED_GROWTH = 2 << 20;

  private final EngineSetup setup;
  private final GroupCache cache;
  private final Consumer<Result> out;
  private final ByteStore feeds;
  private final StateMapper mapper;
  private final WakeList wakeList;
  private final IdleSweep idleSweep;
  private final ForgetQueue forgets;
  private final Timers timers = new Timers();
  private final Map<GroupId, GroupCache.Open> unsaved = new LinkedHashMap<>();
  private GroupCache.@Nullable Open current;
  private boolean groupingRecorded;
  private long growth;
  private long currentBytes;
  private long now;

  /**
   * Where a partition's state lies.
   *
   * @param largestValue values over this many bytes are split
   */
  public record Stores(ByteStore series, ByteStore feeds, int largestValue) {}

  public StoredGroups(Stores stores, EngineSetup setup, GroupCache cache, Consumer<Result> out) {
    this.setup = setup;
    this.cache = cache;
    this.out = out;
    ByteStore series = new ChunkedStore(stores.series, stores.largestValue);
    feeds = stores.feeds;
    groupingRecorded = StoredGrouping.isRecorded(feeds, setup.settings());
    mapper =
        new StateMapper(series, new ChunkedStore(feeds, stores.largestValue), setup.settings());
    forgets = new ForgetQueue(series, setup.settings());
    wakeList = new WakeList(series);
    idleSweep = new IdleSweep(series, setup.settings());
  }

  /** Takes the next order to forget, which is applied at its place among the inputs. */
  public void expect(PlacedForget order) {
    forgets.add(order);
  }

  /**
   * Takes an input now, or later if an order to forget comes before it.
   *
   * @param position grows from one input to the next
   */
  public void offer(Input input, long position, long time) {
    if (!forgets.holds(input, position)) {
      accept(input, time);
    }
  }

  /** As {@link Engine#accept}, for the group of the input's series. */
  public void accept(Input input, long time) {
    now = time;
    engineOf(setup.settings().groupOf(input.series())).accept(input, time);
  }

  /**
   * Does one piece of work whose wait is over, and returns false if there was none.
   *
   * @param caughtUpTo the wall-clock time by which all input that had been sent has been processed
   */
  public boolean wake(long time, long caughtUpTo) {
    now = time;
    // Inputs that are held are a backlog, so no grace may run out before them.
    if (forgets.advance(caughtUpTo, input -> accept(input, time))) {
      return true;
    }
    noteWaits();
    GroupId due = wakeList.nextUnopened();
    due = due != null ? due : timers.due(time, caughtUpTo);
    if (due != null) {
      engineOf(due).wake(time, caughtUpTo);
      return true;
    }
    if (idleSweep.dueAt() <= time) {
      for (String series : idleSweep.next(time, caughtUpTo)) {
        engineOf(setup.settings().groupOf(series)).dropIfIdle(series, caughtUpTo);
      }
      return true;
    }
    return false;
  }

  /** When {@link #wake} or {@link #save} may next have work without an event. */
  public long nextWorkAt() {
    noteWaits();
    if (wakeList.nextUnopened() != null || !groupingRecorded || !forgets.isEmpty()) {
      return Long.MIN_VALUE;
    }
    long tidyAt =
        unsaved.isEmpty()
            ? wakeList.nextTidyAt()
            : Math.min(wakeList.nextTidyAt(), now + WakeList.LINGER_MILLIS);
    return Math.min(timers.firstDue(), Math.min(idleSweep.dueAt(), tidyAt));
  }

  /** As {@link Engine#finish}, for one group. */
  public void finish(GroupId id) {
    engineOf(id).finish();
  }

  /** Writes all that has changed. */
  public void save(long time) {
    now = time;
    saveGroups();
    current = null;
    wakeList.tidy(time);
    if (!groupingRecorded) {
      StoredGrouping.record(feeds, setup.settings());
      groupingRecorded = true;
    }
  }

  private void saveGroups() {
    noteWaits();
    for (GroupCache.Open group : unsaved.values()) {
      mapper.save(group.state());
      wakeList.update(group.state().id(), !group.waits().isEmpty(), now);
      cache.keep(this, group);
    }
    unsaved.clear();
    growth = 0;
  }

  private Engine engineOf(GroupId id) {
    GroupCache.Open group = current;
    if (group != null && group.state().id().equals(id)) {
      return group.engine();
    }
    noteWaits();
    group = unsaved.get(id);
    group = group != null ? group : cache.get(this, id);
    if (group == null) {
      return open(id);
    }
    use(group, group.state().heapBytes());
    return group.engine();
  }

  private Engine open(GroupId id) {
    StateMapper.Loaded loaded = mapper.load(id, now);
    WallClockWaits waits = timers.waitsOf(id);
    Engine engine = new Engine(loaded.state(), waits, setup, new Output());
    use(new GroupCache.Open(loaded.state(), waits, engine), 0);
    loaded.unapplied().forEach(event -> engine.accept(event, now));
    if (wakeList.opened(id) || loaded.state().hasChanged()) {
      engine.resume(now);
    }

    return engine;
  }

  private void use(GroupCache.Open group, long bytesAlreadyHeld) {
    current = group;
    currentBytes = bytesAlreadyHeld;
    unsaved.put(group.state().id(), group);
  }

  /** The timers hear of a group's waits only when its run of events ends, which is far cheaper. */
  private void noteWaits() {
    if (current != null) {
      timers.update(current.state().id(), current.waits());
    }
  }

  private final class Output implements EngineOutput {
    @Override
    public void accept(Result result) {
      out.accept(result);
    }

    @Override
    public void stepEnded() {
      GroupCache.Open group = requireNonNull(current);
      long bytes = group.state().heapBytes();
      growth = Math.max(0, growth + bytes - currentBytes);
      currentBytes = bytes;
      if (growth > MOST_UNSAVED_GROWTH) {
        saveGroups();
        use(group, group.state().heapBytes());
      }
    }
  }

  /** Forgets all that is in memory, saved or not. */
  @Override
  public void close() {
    cache.drop(this);
  }
}
