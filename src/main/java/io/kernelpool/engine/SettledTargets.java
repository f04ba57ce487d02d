package io.kernelpool.engine;

import io.kernelpool.event.Event;
import io.kernelpool.state.Head;
import io.kernelpool.state.Remembered;
import io.kernelpool.state.SettledTarget;
import io.kernelpool.state.Table;
import io.kernelpool.state.Tables;
import org.jspecify.annotations.Nullable;

/** The last 1,000 targets that a series settled. */
final class SettledTargets {
  static final int REMEMBERED = 1000;

  private final Ledger ledger;

  SettledTargets(Ledger ledger) {
    this.ledger = ledger;
  }

  @Nullable SettledTarget get(String target) {
    return isBeyondAll(target) ? null : ledger.tables().settled().get(target);
  }

  /** Dates and counters only rise, so a new one is known to be new without asking the store. */
  private boolean isBeyondAll(String target) {
    String greatest = ledger.head().settled().greatest();
    return target.length() == greatest.length()
        ? target.compareTo(greatest) > 0
        : target.length() > greatest.length();
  }

  /** Whether an event is so old that its target may have been settled and forgotten. */
  boolean predates(Event event) {
    Remembered oldest = ledger.head().settled().oldest();
    return oldest != null && event.time() < oldest.settledAt();
  }

  void put(String target, SettledTarget memory) {
    Tables tables = ledger.tables();
    boolean isNew = get(target) == null;
    tables.settled().put(target, memory);
    if (!isNew) {
      return;
    }
    Head.Settled before = ledger.head().settled();
    Table<Long, Remembered> ring = tables.settlementOrder();
    long slot = before.count() % REMEMBERED;
    Remembered oldest = before.oldest();
    if (before.count() >= REMEMBERED) {
      tables.settled().delete((oldest != null ? oldest : ring.require(slot)).target());
      oldest = ring.require((slot + 1) % REMEMBERED);
    }
    ring.put(slot, new Remembered(target, memory.settledAt()));
    String greatest = isBeyondAll(target) ? target : before.greatest();
    ledger.setHead(
        ledger.head().withSettled(new Head.Settled(before.count() + 1, greatest, oldest)));
  }
}
