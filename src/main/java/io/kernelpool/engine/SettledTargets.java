package io.kernelpool.engine;

import io.kernelpool.event.Event;
import io.kernelpool.state.Head;
import io.kernelpool.state.SettledTarget;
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
    return ledger.tables().settled().get(target);
  }

  /** Whether an event is so old that its target may have been settled and forgotten. */
  boolean predates(Event event) {
    return event.time() < ledger.head().rememberedFrom();
  }

  void put(String target, SettledTarget memory) {
    Tables tables = ledger.tables();
    boolean isNew = get(target) == null;
    tables.settled().put(target, memory);
    if (!isNew) {
      return;
    }
    Head head = ledger.head();
    tables.settlementOrder().put(head.settledTargets(), target);
    long forgotten = head.settledTargets() - REMEMBERED;
    long rememberedFrom = head.rememberedFrom();
    if (forgotten >= 0) {
      tables.settled().delete(tables.settlementOrder().require(forgotten));
      tables.settlementOrder().delete(forgotten);
      rememberedFrom =
          tables.settled().require(tables.settlementOrder().require(forgotten + 1)).settledAt();
    }
    ledger.setHead(head.withTargetSettled(rememberedFrom));
  }
}
