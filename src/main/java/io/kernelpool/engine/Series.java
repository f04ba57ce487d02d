package io.kernelpool.engine;

import io.kernelpool.distribution.Reason;
import io.kernelpool.event.Event;
import io.kernelpool.event.Forecast;
import io.kernelpool.event.Outcome;
import io.kernelpool.event.Result;
import io.kernelpool.pool.PoolSettings;
import io.kernelpool.pool.WeightSolver;
import io.kernelpool.state.EventCodecs;
import io.kernelpool.state.OpenRound;
import io.kernelpool.state.Storage;
import io.kernelpool.state.Tables;
import io.kernelpool.state.Waiting;
import java.util.function.Consumer;

/**
 * The engine for one series. It is not thread-safe.
 *
 * <p>Forecasts and outcomes each arrive in time order, but either stream may run ahead of the
 * other. Three rules make the results those of a replay in time order:
 *
 * <ol>
 *   <li>An outcome waits until the forecasts have reached its time.
 *   <li>Before it is applied, every round is <em>sealed</em>: its forecasts issued earlier are
 *       pooled with what is known, and that pool is kept.
 *   <li>What is published ahead of its seal is provisional, and is revised if its basis changes.
 * </ol>
 */
public final class Series {
  private final Ledger ledger;
  private final WallClockWaits patience;
  private final OpenRounds rounds;
  private final WaitingOutcomes waiting;
  private final SettledTargets settled;
  private final Admission admission;
  private final Publisher publisher;
  private final Settler settler;

  /** Opens a series, new or stored. Results go to {@code out} as they arise. */
  public Series(
      WallClockWaits patience,
      PoolSettings settings,
      Storage storage,
      WeightSolver solver,
      Consumer<Result> out) {
    this.patience = patience;
    ledger = new Ledger(patience.series(), settings, Tables.in(storage), solver, out);
    rounds = new OpenRounds(ledger, patience);
    waiting = new WaitingOutcomes(ledger, patience);
    settled = new SettledTargets(ledger);
    admission = new Admission(ledger, rounds, waiting, settled);
    Tracks tracks = new Tracks(ledger);
    Alerts alerts = new Alerts(ledger, tracks);
    publisher = new Publisher(ledger, rounds, tracks, alerts);
    settler = new Settler(ledger, rounds, tracks, settled, publisher, alerts);
    if (ledger.ruleChanged()) {
      new RuleChange(ledger, rounds, tracks, alerts, admission).apply();
      ledger.save();
    }
  }

  /** Takes one event, at wall-clock time {@code now}. One that can't be used is rejected. */
  public void accept(Event event, long now) {
    if (event instanceof Forecast forecast) {
      if (ledger.admits(forecast, () -> admission.checkFit(forecast))) {
        accept(forecast, now);
      }
    } else if (event instanceof Outcome outcome
        && !admission.isRepeat(outcome)
        && ledger.admits(outcome, () -> admission.check(outcome))) {
      waiting.add(outcome, now);
      if (outcome.observedAt() <= ledger.head().forecastClock()) {
        applyOutcomesThrough(outcome.observedAt(), now);
      }
    }
    expireOutcomes();
    ledger.save();
  }

  private void accept(Forecast forecast, long now) {
    OpenRound.Key key = new OpenRound.Key(forecast.horizon(), forecast.target());
    long fingerprint = EventCodecs.fingerprint(forecast);
    if (admission.isRepeat(forecast, fingerprint, rounds.get(key))) {
      return;
    }
    ledger.advanceTo(forecast);
    patience.forecastArrived(now);
    applyOutcomesThrough(forecast.issuedAt(), now);
    rounds.noteAttendance(forecast);

    OpenRound before = rounds.getOrStart(key);
    OpenRound.Entry entry = admission.entry(forecast, ledger.takeSerial(), fingerprint);
    if (!ledger.admits(forecast, () -> admission.checkPlace(forecast, before, entry))) {
      return;
    }
    OpenRound round = rounds.add(before, entry, forecast);
    waiting.revive(forecast, now);
    if (round.isComplete()) {
      publisher.publishIfChanged(round);
    } else {
      patience.awaitMembers(key, now + ledger.settings().deadline().toMillis());
    }
  }

  /** Restarts the waits that a crash or a rebalance forgot. Time out of service does not count. */
  public void resume(long now) {
    long due = now + ledger.settings().grace().toMillis();
    waiting.pending().forEach(each -> patience.awaitForecasts(each, due));
    if (rounds.hasUnsealed()) {
      patience.refreshFromStart(now + ledger.settings().deadline().toMillis());
    }
  }

  /**
   * Does one piece of work whose wait is over, if there is any.
   *
   * @param caughtUpTo the wall-clock time by which all input that had been sent has been processed
   */
  public void wake(long now, long caughtUpTo) {
    OpenRound.Key overdue = patience.takeOverdueRound(now);
    if (overdue != null) {
      publisher.publishIfChanged(rounds.require(overdue));
    } else if (patience.graceEnds(ledger.settings().grace().toMillis()) <= caughtUpTo) {
      applyAfterGrace(now, caughtUpTo);
    } else if (patience.refreshAt() <= caughtUpTo) {
      refreshNext();
    }
    ledger.save();
  }

  /** When {@link #wake} next has work that waits for the input to be caught up. */
  public long quietWorkAt() {
    return Math.min(patience.graceEnds(ledger.settings().grace().toMillis()), patience.refreshAt());
  }

  public WallClockWaits patience() {
    return patience;
  }

  /** Ends the input: applies every waiting outcome and publishes every open round. */
  public void finish() {
    applyOutcomesThrough(Long.MAX_VALUE, 0);
    patience.refreshFromStart(0);
    patience.stopAwaitingMembers();
    while (patience.refreshAt() == 0) {
      refreshNext();
    }
    ledger.save();
  }

  /** A rough size of this object, with its indexes, for a cache's budget. */
  public int heapBytes() {
    return 8000 + rounds.heapBytes() + 200 * waiting.size();
  }

  private void applyOutcomesThrough(long time, long now) {
    for (Waiting next = waiting.firstThrough(time);
        next != null;
        next = waiting.firstThrough(time)) {
      apply(next, now);
    }
  }

  private void applyAfterGrace(long now, long caughtUpTo) {
    Waiting next = waiting.takeOutOfGrace(caughtUpTo);
    if (settler.hasRoundFor(next.outcome())) {
      apply(next, now);
    }
  }

  private void apply(Waiting next, long now) {
    Outcome outcome = next.outcome();
    // An outcome that came before the series' first forecast could not be checked on arrival.
    if (!ledger.admits(outcome, () -> admission.checkFit(outcome)) || settler.apply(outcome)) {
      waiting.remove(next);
    } else {
      waiting.strand(next);
    }
    if (rounds.hasUnsealed()) {
      patience.refreshFromStart(now);
    }
  }

  private void expireOutcomes() {
    long expiry = ledger.settings().expiry().toMillis();
    for (Waiting old = waiting.oldestStranded();
        old != null && old.outcome().observedAt() + expiry < ledger.head().forecastClock();
        old = waiting.oldestStranded()) {
      waiting.remove(old);
      ledger.reject(
          old.outcome(),
          Reason.EXPIRED.because(
              "target",
              "no forecast for it came, and the series' forecasts have passed it by more than the"
                  + " expiry"));
    }
  }

  /** Revises the next provisional round that has missed an outcome. */
  private void refreshNext() {
    OpenRounds.Slot slot = rounds.unsealedAfter(patience.refreshedThrough());
    patience.refreshed(slot);
    if (slot != null && !patience.awaitsMembers(slot.key())) {
      publisher.publishIfChanged(rounds.require(slot.key()));
    }
  }
}
