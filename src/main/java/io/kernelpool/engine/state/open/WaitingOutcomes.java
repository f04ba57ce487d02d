package io.kernelpool.engine.state.open;

import static java.util.Objects.requireNonNull;

import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.InputCodecs;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.engine.state.undo.LazyMap;
import io.kernelpool.engine.state.undo.UndoLog;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * A group's outcomes that have not been applied: pending their turn, or stranded without a round.
 */
public final class WaitingOutcomes {
  public static final Comparator<Slot> TIME_ORDER =
      Comparator.comparingLong(Slot::observedAt).thenComparingLong(Slot::serial);

  private static final long EVERY_HORIZON = Long.MIN_VALUE;
  private static final Comparator<Slot> BY_ROUND =
      Comparator.comparing(Slot::target).thenComparingLong(Slot::horizon).thenComparing(TIME_ORDER);

  private final UndoLog undo;
  private final LazyMap<Long, WaitingOutcome> values;
  private final NavigableSet<Slot> pending = new TreeSet<>(TIME_ORDER);
  private final Map<String, OfSeries> bySeries = new HashMap<>(2);
  private int size;

  /** An outcome's place in the indexes. */
  public record Slot(long serial, long observedAt, String series, String target, long horizon) {
    public static Slot of(WaitingOutcome waiting) {
      Outcome outcome = waiting.outcome();
      Integer horizon = outcome.horizon();
      return new Slot(
          waiting.serial(),
          outcome.observedAt(),
          outcome.series(),
          outcome.target(),
          horizon == null ? EVERY_HORIZON : horizon.longValue());
    }
  }

  private record Content(String target, long fingerprint) {
    static Content of(Outcome outcome) {
      return new Content(outcome.target(), InputCodecs.fingerprint(outcome));
    }
  }

  private static final class OfSeries {
    final NavigableSet<Slot> all = new TreeSet<>(BY_ROUND);
    final NavigableSet<Slot> stranded = new TreeSet<>(TIME_ORDER);

    /** Those that only a new forecast can give a turn; it does no harm to list others too. */
    final NavigableSet<Slot> parked = new TreeSet<>(BY_ROUND);

    final Set<Content> contents = new HashSet<>(2);
  }

  public WaitingOutcomes(UndoLog undo, LazyMap<Long, WaitingOutcome> values) {
    this.undo = undo;
    this.values = values;
  }

  /** By serial number. Change them through {@link #add} and {@link #remove}. */
  public LazyMap<Long, WaitingOutcome> values() {
    return values;
  }

  public int size() {
    return size;
  }

  public int size(String series) {
    OfSeries own = bySeries.get(series);
    return own == null ? 0 : own.all.size();
  }

  public List<Long> serials() {
    List<Long> serials = new ArrayList<>(size);
    bySeries.values().forEach(own -> own.all.forEach(slot -> serials.add(slot.serial)));
    return serials;
  }

  public List<WaitingOutcome> of(String series) {
    OfSeries own = bySeries.get(series);
    return own == null ? List.of() : own.all.stream().sorted(TIME_ORDER).map(this::load).toList();
  }

  public Set<Slot> pending() {
    return Collections.unmodifiableSet(pending);
  }

  public boolean holdsRepeatOf(Outcome outcome) {
    OfSeries own = bySeries.get(outcome.series());
    return own != null && own.contents.contains(Content.of(outcome));
  }

  public void add(WaitingOutcome waiting) {
    values.put(waiting.serial(), waiting);
    index(waiting, waiting.stranded());
    undo.add(() -> unindex(waiting));
  }

  public void remove(WaitingOutcome waiting) {
    values.remove(waiting.serial());
    unindex(waiting);
    undo.add(() -> index(waiting, true));
  }

  /** Indexes an outcome as it is stored, which is no change. */
  public void restore(WaitingOutcome waiting) {
    index(waiting, true);
  }

  public void strand(WaitingOutcome waiting) {
    remove(waiting);
    add(new WaitingOutcome(waiting.serial(), waiting.outcome(), true));
  }

  /** Leaves a pending outcome alone until a forecast gives it a round. */
  public void park(Slot slot) {
    requireNonNull(bySeries.get(slot.series)).parked.add(slot);
  }

  /** Makes pending again, and returns, the parked outcomes that a forecast has given a round. */
  public List<Slot> revive(Forecast forecast) {
    OfSeries own = bySeries.get(forecast.series());
    if (own == null || own.parked.isEmpty()) {
      return List.of();
    }
    List<Slot> revived = new ArrayList<>(settling(own.parked, forecast, EVERY_HORIZON));
    revived.addAll(settling(own.parked, forecast, forecast.horizon()));
    for (Slot slot : revived) {
      WaitingOutcome waiting = load(slot);
      remove(waiting);
      add(new WaitingOutcome(waiting.serial(), waiting.outcome(), false));
    }
    return revived;
  }

  /**
   * When the earliest outcome for a forecast's round was observed; the greatest long if none was.
   */
  public long firstObservationFor(Forecast forecast) {
    OfSeries own = bySeries.get(forecast.series());
    return own == null
        ? Long.MAX_VALUE
        : Math.min(
            firstTime(settling(own.all, forecast, EVERY_HORIZON)),
            firstTime(settling(own.all, forecast, forecast.horizon())));
  }

  private static long firstTime(SortedSet<Slot> slots) {
    return slots.isEmpty() ? Long.MAX_VALUE : slots.first().observedAt;
  }

  private static SortedSet<Slot> settling(NavigableSet<Slot> slots, Forecast round, long horizon) {
    return slots.subSet(
        new Slot(0, Long.MIN_VALUE, round.series(), round.target(), horizon),
        new Slot(0, Long.MAX_VALUE, round.series(), round.target(), horizon));
  }

  /** The earliest pending outcome, if it was observed by a time. */
  public @Nullable WaitingOutcome firstThrough(long time) {
    return pending.isEmpty() || pending.first().observedAt > time ? null : load(pending.first());
  }

  /** A series' earliest stranded outcome, if it was observed before a time. */
  public @Nullable WaitingOutcome strandedBefore(String series, long time) {
    OfSeries own = bySeries.get(series);
    return own == null || firstTime(own.stranded) >= time ? null : load(own.stranded.first());
  }

  /** The outcome in a slot, unless it is no longer pending. */
  public @Nullable WaitingOutcome ifPending(Slot slot) {
    return pending.contains(slot) ? load(slot) : null;
  }

  private WaitingOutcome load(Slot slot) {
    return values.require(slot.serial);
  }

  private void index(WaitingOutcome waiting, boolean parked) {
    Slot slot = Slot.of(waiting);
    OfSeries own = bySeries.computeIfAbsent(slot.series, series -> new OfSeries());
    size++;
    own.all.add(slot);
    own.contents.add(Content.of(waiting.outcome()));
    (waiting.stranded() ? own.stranded : pending).add(slot);
    if (parked) {
      own.parked.add(slot);
    }
  }

  private void unindex(WaitingOutcome waiting) {
    Slot slot = Slot.of(waiting);
    OfSeries own = requireNonNull(bySeries.get(slot.series));
    size--;
    pending.remove(slot);
    if (own.all.size() == 1) {
      bySeries.remove(slot.series);
      return;
    }
    own.all.remove(slot);
    own.contents.remove(Content.of(waiting.outcome()));
    own.stranded.remove(slot);
    own.parked.remove(slot);
  }
}
