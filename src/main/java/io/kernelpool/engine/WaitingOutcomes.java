package io.kernelpool.engine;

import io.kernelpool.event.Forecast;
import io.kernelpool.event.Outcome;
import io.kernelpool.state.Waiting;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * A series' outcomes that have not been applied: pending their turn, or stranded without a round.
 */
final class WaitingOutcomes {
  static final Comparator<Slot> TIME_ORDER =
      Comparator.comparingLong(Slot::observedAt).thenComparingLong(Slot::serial);

  private final Ledger ledger;
  private final WallClockWaits patience;
  private final NavigableSet<Slot> pending = new TreeSet<>(TIME_ORDER);
  private final NavigableSet<Slot> stranded = new TreeSet<>(TIME_ORDER);
  private final NavigableSet<Slot> byTarget =
      new TreeSet<>(Comparator.comparing(Slot::target).thenComparing(TIME_ORDER));

  /** An outcome's place in the indexes. */
  record Slot(long serial, long observedAt, String target) {
    static Slot of(Waiting waiting) {
      return new Slot(waiting.serial(), waiting.outcome().observedAt(), waiting.outcome().target());
    }
  }

  WaitingOutcomes(Ledger ledger, WallClockWaits patience) {
    this.ledger = ledger;
    this.patience = patience;
    if (ledger.wasStored()) {
      ledger.tables().waiting().forEach(this::index);
    }
  }

  int size() {
    return byTarget.size();
  }

  Set<Slot> pending() {
    return pending;
  }

  void add(Outcome outcome, long now) {
    Waiting waiting = new Waiting(ledger.takeSerial(), outcome, false);
    put(waiting);
    startGrace(waiting, now);
  }

  void strand(Waiting waiting) {
    patience.stopAwaitingForecasts(Slot.of(waiting));
    put(new Waiting(waiting.serial(), waiting.outcome(), true));
  }

  /** Gives another turn to the outcomes that a forecast has just given a round. */
  void revive(Forecast forecast, long now) {
    for (Waiting waiting : at(forecast.target())) {
      if (waiting.outcome().settles(forecast.horizon())) {
        if (waiting.stranded()) {
          put(new Waiting(waiting.serial(), waiting.outcome(), false));
        }
        startGrace(waiting, now);
      }
    }
  }

  void remove(Waiting waiting) {
    Slot slot = Slot.of(waiting);
    pending.remove(slot);
    stranded.remove(slot);
    byTarget.remove(slot);
    patience.stopAwaitingForecasts(slot);
    ledger.tables().waiting().delete(slot.serial);
  }

  /** A target's outcomes, in time order. */
  List<Waiting> at(String target) {
    List<Waiting> found = new ArrayList<>();
    for (Slot slot = byTarget.ceiling(new Slot(0, Long.MIN_VALUE, target));
        slot != null && slot.target.equals(target);
        slot = byTarget.higher(slot)) {
      found.add(load(slot));
    }
    return found;
  }

  /** The earliest pending outcome, if it was observed by a time. */
  @Nullable Waiting firstThrough(long time) {
    return pending.isEmpty() || pending.first().observedAt > time ? null : load(pending.first());
  }

  @Nullable Waiting oldestStranded() {
    return stranded.isEmpty() ? null : load(stranded.first());
  }

  /** The earliest outcome that has waited its grace. It stays pending. */
  Waiting takeOutOfGrace(long caughtUpTo) {
    return load(patience.takeOutOfGrace(caughtUpTo));
  }

  private void startGrace(Waiting waiting, long now) {
    patience.awaitForecasts(Slot.of(waiting), now + ledger.settings().grace().toMillis());
  }

  private Waiting load(Slot slot) {
    return ledger.tables().waiting().require(slot.serial);
  }

  private void put(Waiting waiting) {
    ledger.tables().waiting().put(waiting.serial(), waiting);
    index(waiting);
  }

  private void index(Waiting waiting) {
    Slot slot = Slot.of(waiting);
    (waiting.stranded() ? pending : stranded).remove(slot);
    (waiting.stranded() ? stranded : pending).add(slot);
    byTarget.add(slot);
  }
}
