package io.kernelpool.engine.state;

import io.kernelpool.core.bytes.Memories;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.id.GroupId;
import io.kernelpool.core.input.InputKind;
import io.kernelpool.engine.state.open.ForecastRef;
import io.kernelpool.engine.state.open.OpenRound;
import io.kernelpool.engine.state.open.OpenRounds;
import io.kernelpool.engine.state.open.PendingPrices;
import io.kernelpool.engine.state.open.WaitingOutcome;
import io.kernelpool.engine.state.open.WaitingOutcomes;
import io.kernelpool.engine.state.undo.LazyMap;
import io.kernelpool.engine.state.undo.UndoLog;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;

/**
 * All that the engine remembers of a group, and the one copy that it reads and changes. The group
 * owns time: its open rounds, its waiting outcomes and its clock. Each series owns its past. It is
 * not thread-safe.
 */
public final class GroupState {
  private final GroupId id;
  private final UndoLog undo = new UndoLog();
  private final AtomicLong heldBytes = new AtomicLong();
  private final OpenRounds rounds = new OpenRounds(undo, newMap(OpenRound::heapBytes));
  private final WaitingOutcomes waiting =
      new WaitingOutcomes(undo, newMap(WaitingOutcome::heapBytes));
  private final LazyMap<Long, Distribution> largeForecasts =
      newMap(forecast -> 200 + 32 * forecast.numbers());
  private final LazyMap<Long, Memories> checkpoints = newMap(Memories::heapBytes);
  private final PendingPrices prices =
      new PendingPrices(undo, newMap(latest -> 300), newMap(step -> 300));
  private final Map<String, SeriesState> series = new HashMap<>(2);
  private final Set<SeriesState> usedSinceSave = new LinkedHashSet<>(2);
  private Consumer<SeriesState> seriesLoader = blank -> {};
  private Counters counters = Counters.NEW;
  private MemoryTimeline sharedMemory = MemoryTimeline.EMPTY;
  private final Map<InputKind, InputClock> clocks = new EnumMap<>(InputKind.class);
  private boolean changed;

  /**
   * The group's running figures.
   *
   * @param nextSerial numbers forecasts, outcomes and checkpoints in order of arrival
   * @param forecastClock the latest issuedAt seen
   * @param seriesCount how many of its series have state
   */
  public record Counters(long nextSerial, long forecastClock, int seriesCount) {
    static final Counters NEW = new Counters(0, Long.MIN_VALUE, 0);
  }

  public GroupState(GroupId id) {
    this.id = id;
  }

  <K, V> LazyMap<K, V> newMap(ToIntFunction<V> heapBytes) {
    return new LazyMap<>(undo, heldBytes, heapBytes);
  }

  public GroupId id() {
    return id;
  }

  public UndoLog undo() {
    return undo;
  }

  public OpenRounds rounds() {
    return rounds;
  }

  public PendingPrices prices() {
    return prices;
  }

  public WaitingOutcomes waiting() {
    return waiting;
  }

  /** By serial number: the distributions that no {@link ForecastRef} holds inline. */
  public LazyMap<Long, Distribution> largeForecasts() {
    return largeForecasts;
  }

  /** By serial number: the earlier states of every {@link MemoryTimeline}. */
  public LazyMap<Long, Memories> checkpoints() {
    return checkpoints;
  }

  /** A series' state, which is blank if it has none. */
  public SeriesState series(String name) {
    SeriesState state = series.get(name);
    if (state == null) {
      state = new SeriesState(name, this);
      seriesLoader.accept(state);
      series.put(name, state);
    }
    usedSinceSave.add(state);
    return state;
  }

  public Counters counters() {
    return counters;
  }

  public void setCounters(Counters next) {
    Counters old = counters;
    undo.add(() -> counters = old);
    counters = next;
  }

  /** Sets the plain fields as they are stored, which is no change. */
  public void restore(Counters stored, MemoryTimeline memory) {
    counters = stored;
    sharedMemory = memory;
  }

  public InputClock clock(InputKind kind) {
    return clocks.getOrDefault(kind, InputClock.NEW);
  }

  public void setClock(InputKind kind, InputClock next) {
    InputClock old = clock(kind);
    undo.add(() -> clocks.put(kind, old));
    clocks.put(kind, next);
  }

  /** Sets a clock as it is stored, which is no change. */
  public void restore(InputKind kind, InputClock stored) {
    clocks.put(kind, stored);
  }

  public long takeSerial() {
    long serial = counters.nextSerial;
    setCounters(new Counters(serial + 1, counters.forecastClock, counters.seriesCount));
    return serial;
  }

  public void advanceClock(long issuedAt) {
    if (issuedAt > counters.forecastClock) {
      setCounters(new Counters(counters.nextSerial, issuedAt, counters.seriesCount));
    }
  }

  /** Counts a series in or out. With the last one go the group's clock and what it has learned. */
  void countSeries(int change) {
    int count = counters.seriesCount + change;
    if (count == 0) {
      setSharedMemory(sharedMemory.cleared(this));
    }
    setCounters(
        new Counters(
            counters.nextSerial, count == 0 ? Long.MIN_VALUE : counters.forecastClock, count));
  }

  /** What the schemes have learned from all of the group's tracks. */
  public MemoryTimeline sharedMemory() {
    return sharedMemory;
  }

  public void setSharedMemory(MemoryTimeline next) {
    MemoryTimeline old = sharedMemory;
    undo.add(() -> sharedMemory = old);
    sharedMemory = next;
  }

  public Distribution distribution(ForecastRef forecast) {
    Distribution inline = forecast.inline();
    Distribution held = inline != null ? inline : largeForecasts.require(forecast.entry());
    ForecastRef.Suffix suffix = forecast.suffix();
    return suffix == null ? held : ((Sample) held).suffix(suffix.length());
  }

  public void putDistribution(ForecastRef forecast, Distribution distribution) {
    if (forecast.hasOwnEntry()) {
      largeForecasts.put(forecast.serial(), distribution);
    }
  }

  /** With it go any others that are in the same entry. */
  public void removeDistribution(ForecastRef forecast) {
    if (!forecast.isInline()) {
      largeForecasts.remove(forecast.entry());
    }
  }

  /** Lets the changes since the last call stand. */
  public void keepChanges() {
    changed |= undo.keep();
  }

  /** Takes back the changes since {@link #keepChanges}. */
  public void undoChanges() {
    undo.rollBack();
  }

  /** Has a stored series' state filled in when it is first asked for. */
  public void loadSeriesWith(Consumer<SeriesState> loader) {
    seriesLoader = loader;
  }

  public boolean hasChanged() {
    return changed;
  }

  /** The series that may have changed since {@link #markSaved}. */
  public Collection<SeriesState> usedSeries() {
    return usedSinceSave;
  }

  /** Notes that the store has everything as it is now. */
  public void markSaved() {
    for (SeriesState each : usedSinceSave) {
      if (!each.exists()) {
        each.discard();
        series.remove(each.name());
      }
    }
    usedSinceSave.clear();
    changed = false;
  }

  /** Lets go of all that the store has. It must have been saved. */
  public void release() {
    rounds.values().release();
    waiting.values().release();
    prices.steps().release();
    largeForecasts.release();
    if (id.isLoneSeries()) {
      series.values().forEach(SeriesState::release);
    } else {
      series.values().forEach(SeriesState::discard);
      series.clear();
    }
  }

  /** A rough size of what {@link #release} could let go of, and of what is saved in the head. */
  public long heldBytes() {
    return heldBytes.get() + 2500L * series.size();
  }

  /** A rough size of it all, for a cache's budget. */
  public long heapBytes() {
    return 3000 + heldBytes() + 250L * (rounds.size() + waiting.size() + prices.queued());
  }
}
