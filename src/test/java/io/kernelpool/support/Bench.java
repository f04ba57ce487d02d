package io.kernelpool.support;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.id.GroupId;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.PlacedForget;
import io.kernelpool.engine.Engine;
import io.kernelpool.engine.cost.ResultRoom;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.engine.result.Result;
import io.kernelpool.engine.series.EngineSetup;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.pool.solver.WeightSolver;
import io.kernelpool.price.feed.WindowLengths;
import io.kernelpool.store.partition.GroupCache;
import io.kernelpool.store.partition.StoredGroups;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The engine with a clock that the test moves, and all that it has published. */
public final class Bench {
  private final EncodedStorage storage;
  private final EncodedStorage feeds = new EncodedStorage();
  private final List<Result> results = new ArrayList<>();
  private final WeightSolver solver = new WeightSolver();
  private final Set<GroupId> groupsSeen = new LinkedHashSet<>();
  private final GroupCache cache;
  private final int largestValue;
  private Settings settings;
  private StoredGroups groups;
  private long now;
  private WindowLengths windows = WindowLengths.PAPER;
  private long position;
  private EngineSetup.Listener listener = EngineSetup.Listener.NONE;
  private ResultRoom resultRoom;

  public Bench(PoolSettings.Builder settings) {
    this(settings, new EncodedStorage());
  }

  public Bench(PoolSettings.Builder settings, EncodedStorage storage) {
    this(settings, storage, 1 << 30, 1 << 20);
  }

  public Bench(
      PoolSettings.Builder settings, EncodedStorage storage, long cacheBytes, int largestValue) {
    this.storage = storage;
    this.cache = new GroupCache(cacheBytes);
    this.largestValue = largestValue;
    restart(settings);
  }

  /** Restarts with these rolling windows. */
  public Bench windows(Integer... lengths) {
    windows = new WindowLengths(List.of(lengths));
    return restart(settings);
  }

  /** What a backtest of the events publishes. It runs in memory, with no store. */
  public static Bench replay(PoolSettings.Builder settings, List<? extends Input> events) {
    return new Bench(settings).replay(events);
  }

  /** As the static form, with this bench's settings and windows. */
  public Bench replay(List<? extends Input> events) {
    EngineSetup setup = setup();
    Map<GroupId, Engine> engines = new LinkedHashMap<>();
    for (Input event : events) {
      engines
          .computeIfAbsent(
              settings.groupOf(event.series()), id -> Engine.inMemory(id, setup, results::add))
          .replay(event);
    }
    engines.values().forEach(Engine::finish);
    return this;
  }

  private EngineSetup setup() {
    return new EngineSetup(settings, windows, solver, listener, resultRoom);
  }

  /** Commits, and then forgets all but the stored state, as a crash does. */
  public Bench restart(PoolSettings.Builder next) {
    return restart(Settings.of(next.build()));
  }

  public Bench restart(Settings next) {
    if (groups != null) {
      evict();
    }
    settings = next;
    groups =
        new StoredGroups(
            new StoredGroups.Stores(storage, feeds, largestValue), setup(), cache, results::add);
    return busy(0);
  }

  /** Takes effect at the next restart. */
  public Bench with(EngineSetup.Listener nextListener, ResultRoom nextRoom) {
    listener = nextListener;
    resultRoom = nextRoom;
    return this;
  }

  public Bench expect(PlacedForget order) {
    groups.expect(order);
    return this;
  }

  /** Saves the state, as before a commit. */
  public Bench commit() {
    groups.save(now);
    return this;
  }

  /** Commits, and drops every group from memory, as a full cache does. */
  public Bench evict() {
    commit();
    groups.close();
    return this;
  }

  public Bench send(Input... events) {
    return send(List.of(events));
  }

  public Bench send(List<? extends Input> events) {
    for (Input event : events) {
      groupsSeen.add(settings.groupOf(event.series()));
      groups.offer(event, position++, now);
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
    while (groups.wake(now, caughtUpTo)) {
      commit();
    }
    return this;
  }

  public Bench finish() {
    groupsSeen.forEach(groups::finish);
    return commit();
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
