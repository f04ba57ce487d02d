package io.kernelpool.engine;

import static java.util.Objects.requireNonNullElse;

import io.kernelpool.distribution.Lists;
import io.kernelpool.distribution.RefusedException;
import io.kernelpool.event.Forecast;
import io.kernelpool.event.Outcome;
import io.kernelpool.state.ForecastRef;
import io.kernelpool.state.OpenRound;
import io.kernelpool.state.Roster;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A series' open rounds. The indexes are rebuilt in memory when the series is opened, which spares
 * the store a range scan through deleted keys on every event.
 */
final class OpenRounds {
  /** Bounds a round's stored size when members revise their forecasts without end. */
  private static final int MOST_VERSIONS = 4000;

  private final Ledger ledger;
  private final WallClockWaits patience;
  private final NavigableMap<OpenRound.Key, Slot> slots = new TreeMap<>();
  private final NavigableSet<Slot> unsealed = orderedBy(Slot::unsealedFrom);
  private final NavigableSet<Slot> sealed = orderedBy(Slot::sealedIssuedAt);

  private int heaviestRound;

  /** A round's place in the indexes; a time is {@link OpenRound#NEVER} where it has none. */
  record Slot(OpenRound.Key key, long unsealedFrom, long sealedIssuedAt) {}

  OpenRounds(Ledger ledger, WallClockWaits patience) {
    this.ledger = ledger;
    this.patience = patience;
    if (ledger.wasStored()) {
      ledger.tables().rounds().forEach(this::index);
    }
  }

  private static NavigableSet<Slot> orderedBy(ToLongFunction<Slot> time) {
    return new TreeSet<>(Comparator.comparingLong(time).thenComparing(Slot::key));
  }

  int size() {
    return slots.size();
  }

  /** The indexes, and a round, since the one being filled may not have been written yet. */
  int heapBytes() {
    return 200 * size() + heaviestRound;
  }

  List<OpenRound.Key> keys() {
    return List.copyOf(slots.keySet());
  }

  /** The rounds that an outcome would settle, by horizon. */
  List<OpenRound.Key> keysFor(Outcome outcome) {
    OpenRound.Key from = new OpenRound.Key(Integer.MIN_VALUE, outcome.target());
    OpenRound.Key to = new OpenRound.Key(Integer.MAX_VALUE, outcome.target());
    return Lists.filter(
        slots.subMap(from, true, to, true).keySet(), key -> outcome.settles(key.horizon()));
  }

  @Nullable OpenRound get(OpenRound.Key key) {
    return slots.containsKey(key) ? require(key) : null;
  }

  OpenRound require(OpenRound.Key key) {
    return ledger.tables().rounds().require(key);
  }

  /** The round, or a new one that is not stored until it has a forecast. */
  OpenRound getOrStart(OpenRound.Key key) {
    OpenRound round = get(key);
    if (round != null) {
      return round;
    }
    List<String> listed = ledger.settings().members();
    return OpenRound.empty(
        key, listed.isEmpty() ? roster(key.horizon()).expectedAt(key.target()) : listed);
  }

  /** Counts late forecasts too: whether one is known to be late depends on the interleaving. */
  void noteAttendance(Forecast forecast) {
    Roster before = roster(forecast.horizon());
    Roster after = before.with(forecast.target(), forecast.member());
    if (!after.equals(before)) {
      ledger.tables().rosters().put(forecast.horizon(), after);
    }
  }

  private Roster roster(int horizon) {
    return requireNonNullElse(ledger.tables().rosters().get(horizon), Roster.EMPTY);
  }

  OpenRound add(OpenRound round, OpenRound.Entry entry, Forecast forecast) {
    ledger.distributions().put(entry.filed(), forecast.distribution());
    OpenRound next = round.with(entry);
    if (next.entries().size() > MOST_VERSIONS) {
      next = discard(next, oldestSuperseded(next));
    }
    put(next);
    return next;
  }

  private static List<OpenRound.Entry> oldestSuperseded(OpenRound round) {
    Set<ForecastRef> needed =
        new HashSet<>(round.sealed() == null ? List.of() : round.sealed().forecasts());
    round.latest().forEach(entry -> needed.add(entry.filed()));
    return round.entries().stream()
        .filter(entry -> !needed.contains(entry.filed()))
        .min(Comparator.comparingLong(OpenRound.Entry::issuedAt))
        .stream()
        .toList();
  }

  /** Deletes forecasts, and returns the round without them for the caller to store. */
  OpenRound discard(OpenRound round, List<OpenRound.Entry> entries) {
    entries.forEach(entry -> ledger.distributions().delete(entry.filed()));
    return round.without(entries);
  }

  /** As {@link #discard}, with a rejection for each. */
  OpenRound reject(
      OpenRound round,
      List<OpenRound.Entry> entries,
      Function<Forecast, RefusedException> refusal) {
    for (OpenRound.Entry entry : entries) {
      Forecast forecast = ledger.forecast(round.key(), entry);
      ledger.reject(forecast, refusal.apply(forecast));
    }
    return discard(round, entries);
  }

  /** Stores a round, or removes it if it has no forecast left. */
  void put(OpenRound round) {
    if (round.entries().isEmpty()) {
      remove(round.key());
    } else {
      ledger.tables().rounds().put(round.key(), round);
      index(round);
      heaviestRound = Math.max(heaviestRound, round.heapBytes());
    }
  }

  void remove(OpenRound.Key key) {
    ledger.tables().rounds().delete(key);
    unindex(slots.remove(key));
    stopWaiting(key);
  }

  void stopWaiting(OpenRound.Key key) {
    patience.stopAwaitingMembers(key);
  }

  boolean hasUnsealed() {
    return !unsealed.isEmpty();
  }

  /**
   * The next round, in time order, with forecasts that are not sealed; null starts from the first.
   */
  @Nullable Slot unsealedAfter(@Nullable Slot slot) {
    if (slot != null) {
      return unsealed.higher(slot);
    }
    return unsealed.isEmpty() ? null : unsealed.first();
  }

  @Nullable Slot oldestSealed() {
    return sealed.isEmpty() ? null : sealed.first();
  }

  /** A track's sealed rounds issued at or after a time, newest first. */
  Stream<OpenRound.Key> sealedSince(int horizon, long time) {
    return sealed.descendingSet().stream()
        .takeWhile(slot -> slot.sealedIssuedAt >= time)
        .map(Slot::key)
        .filter(key -> key.horizon() == horizon);
  }

  private void index(OpenRound round) {
    Slot slot =
        new Slot(
            round.key(),
            round.unsealedFrom(),
            round.sealed() == null ? OpenRound.NEVER : round.sealed().issuedAt());
    Slot old = slots.put(round.key(), slot);
    if (slot.equals(old)) {
      return;
    }
    unindex(old);
    if (slot.unsealedFrom != OpenRound.NEVER) {
      unsealed.add(slot);
    }
    if (slot.sealedIssuedAt != OpenRound.NEVER) {
      sealed.add(slot);
    }
  }

  private void unindex(@Nullable Slot slot) {
    if (slot != null) {
      unsealed.remove(slot);
      sealed.remove(slot);
    }
  }
}
