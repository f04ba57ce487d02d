package io.kernelpool.engine.state.open;

import static java.util.Objects.requireNonNullElse;

import io.kernelpool.core.input.Outcome;
import io.kernelpool.engine.state.undo.LazyMap;
import io.kernelpool.engine.state.undo.UndoLog;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * A group's open rounds. The indexes are rebuilt in memory when the group is loaded, which spares
 * the store a range scan through deleted keys on every event.
 */
public final class OpenRounds {
  private static final Comparator<Slot> BY_UNSEALED =
      Comparator.comparingLong(Slot::unsealedFrom).thenComparing(Slot::key);
  private static final Comparator<Slot> BY_TRACK =
      Comparator.<Slot>comparingInt(slot -> slot.key.horizon()).thenComparing(BY_UNSEALED);
  private static final Comparator<Slot> BY_SEALED =
      Comparator.comparingLong(Slot::sealedIssuedAt).thenComparing(Slot::key);

  private final UndoLog undo;
  private final LazyMap<OpenRound.Key, OpenRound> values;
  private final Map<String, OfSeries> bySeries = new HashMap<>(2);
  private final NavigableSet<Slot> unsealed = new TreeSet<>(BY_UNSEALED);
  private int size;

  /** A round's place in the indexes; a time is {@link OpenRound#NEVER} where it has none. */
  public record Slot(OpenRound.Key key, long unsealedFrom, long sealedIssuedAt) {
    static Slot of(OpenRound round) {
      PoolRevision sealed = round.sealed();
      return new Slot(
          round.key(), round.unsealedFrom(), sealed == null ? OpenRound.NEVER : sealed.issuedAt());
    }
  }

  private static final class OfSeries {
    final NavigableMap<OpenRound.Key, Slot> slots = new TreeMap<>();
    final NavigableSet<Slot> unsealed = new TreeSet<>(BY_TRACK);
    final NavigableSet<Slot> sealed = new TreeSet<>(BY_SEALED);
  }

  public OpenRounds(UndoLog undo, LazyMap<OpenRound.Key, OpenRound> values) {
    this.undo = undo;
    this.values = values;
  }

  /** Change them through {@link #put} and {@link #remove}. */
  public LazyMap<OpenRound.Key, OpenRound> values() {
    return values;
  }

  public int size() {
    return size;
  }

  public int size(String series) {
    OfSeries own = bySeries.get(series);
    return own == null ? 0 : own.slots.size();
  }

  public List<OpenRound.Key> keys() {
    List<OpenRound.Key> keys = new ArrayList<>(size);
    bySeries.values().forEach(own -> keys.addAll(own.slots.keySet()));
    return keys;
  }

  public List<OpenRound.Key> keys(String series) {
    OfSeries own = bySeries.get(series);
    return own == null ? List.of() : List.copyOf(own.slots.keySet());
  }

  /** A series' rounds whose targets sort before some text. */
  public List<OpenRound.Key> keysBefore(String series, String target) {
    OfSeries own = bySeries.get(series);
    OpenRound.Key first = new OpenRound.Key(series, Integer.MIN_VALUE, target);
    return own == null ? List.of() : List.copyOf(own.slots.headMap(first).keySet());
  }

  /** The rounds that an outcome would settle, by horizon. */
  public List<OpenRound.Key> keysFor(Outcome outcome) {
    OfSeries own = bySeries.get(outcome.series());
    if (own == null) {
      return List.of();
    }
    int least = requireNonNullElse(outcome.horizon(), Integer.MIN_VALUE);
    int most = requireNonNullElse(outcome.horizon(), Integer.MAX_VALUE);
    OpenRound.Key from = new OpenRound.Key(outcome.series(), least, outcome.target());
    OpenRound.Key to = new OpenRound.Key(outcome.series(), most, outcome.target());
    return new ArrayList<>(own.slots.subMap(from, true, to, true).keySet());
  }

  public @Nullable OpenRound get(OpenRound.Key key) {
    return slotOf(key) == null ? null : require(key);
  }

  public OpenRound require(OpenRound.Key key) {
    return values.require(key);
  }

  /** Keeps a round, or removes it if it has no forecast left. */
  public void put(OpenRound round) {
    if (round.entries().isEmpty()) {
      remove(round.key());
    } else {
      values.put(round.key(), round);
      move(round.key(), Slot.of(round));
    }
  }

  public void remove(OpenRound.Key key) {
    values.remove(key);
    move(key, null);
  }

  /** Indexes a round as it is stored, which is no change. */
  public void restore(OpenRound round) {
    index(round.key(), null, Slot.of(round));
  }

  public boolean hasUnsealed() {
    return !unsealed.isEmpty();
  }

  /**
   * The next round, in time order, with forecasts that are not sealed; null starts from the first.
   */
  public @Nullable Slot unsealedAfter(@Nullable Slot slot) {
    if (slot != null) {
      return unsealed.higher(slot);
    }
    return unsealed.isEmpty() ? null : unsealed.first();
  }

  /** Of each of a series' tracks, the earliest rounds with forecasts that are not sealed. */
  public List<OpenRound.Key> nextInLine(String series, int perTrack) {
    List<OpenRound.Key> keys = new ArrayList<>();
    OfSeries own = bySeries.get(series);
    if (own == null || own.unsealed.isEmpty()) {
      return keys;
    }
    for (Slot first = own.unsealed.first(); first != null; ) {
      Slot pastTrack = new Slot(first.key, OpenRound.NEVER, 0);
      own.unsealed.subSet(first, pastTrack).stream()
          .limit(perTrack)
          .forEach(slot -> keys.add(slot.key));
      first = own.unsealed.higher(pastTrack);
    }
    return keys;
  }

  public @Nullable Slot oldestSealed(String series) {
    OfSeries own = bySeries.get(series);
    return own == null || own.sealed.isEmpty() ? null : own.sealed.first();
  }

  /** A track's sealed rounds issued at or after a time, newest first, and at most so many. */
  public List<OpenRound.Key> sealedSince(String series, int horizon, long time, int most) {
    OfSeries own = bySeries.get(series);
    if (own == null || own.sealed.isEmpty()) {
      return List.of();
    }
    List<OpenRound.Key> keys = new ArrayList<>();
    for (Slot slot : own.sealed.descendingSet()) {
      if (slot.sealedIssuedAt < time || keys.size() == most) {
        break;
      }
      if (slot.key.horizon() == horizon) {
        keys.add(slot.key);
      }
    }
    return keys;
  }

  private @Nullable Slot slotOf(OpenRound.Key key) {
    OfSeries own = bySeries.get(key.series());
    return own == null ? null : own.slots.get(key);
  }

  private void move(OpenRound.Key key, @Nullable Slot next) {
    Slot old = slotOf(key);
    if (!Objects.equals(old, next)) {
      index(key, old, next);
      undo.add(() -> index(key, next, old));
    }
  }

  private void index(OpenRound.Key key, @Nullable Slot old, @Nullable Slot next) {
    OfSeries own = bySeries.computeIfAbsent(key.series(), series -> new OfSeries());
    if (old != null) {
      size--;
      own.slots.remove(key);
      unsealed.remove(old);
      own.unsealed.remove(old);
      own.sealed.remove(old);
    }
    if (next != null) {
      size++;
      own.slots.put(key, next);
      if (next.unsealedFrom != OpenRound.NEVER) {
        unsealed.add(next);
        own.unsealed.add(next);
      }
      if (next.sealedIssuedAt != OpenRound.NEVER) {
        own.sealed.add(next);
      }
    } else if (own.slots.isEmpty()) {
      bySeries.remove(key.series());
    }
  }
}
