package io.kernelpool.engine.rounds;

import static io.kernelpool.pool.round.PoolSettings.EXPIRY;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.engine.series.Series;
import io.kernelpool.engine.state.open.WaitingOutcome;
import io.kernelpool.engine.state.open.WaitingOutcomes;
import io.kernelpool.engine.state.settled.SettledTarget;

/** Holds a series' outcomes until their turn comes. */
public record WaitingRoom(Series series, Admission admission) {
  /** Has an outcome wait its turn. */
  public Verdict hold(Outcome outcome, long now) {
    if (admission.isRepeat(outcome)) {
      return Verdict.IGNORED;
    }
    if (!series.admits(outcome, () -> admission.check(outcome))) {
      return Verdict.REJECTED;
    }
    series.state().setLastEventAt(now);
    WaitingOutcome waiting = new WaitingOutcome(series.group().takeSerial(), outcome, false);
    series.group().waiting().add(waiting);
    series.waits().awaitForecasts(WaitingOutcomes.Slot.of(waiting), series.graceEnd(now));
    return Verdict.TAKEN;
  }

  /** An outcome that came before the series' first forecast could not be checked on arrival. */
  public Turn checkAgain(WaitingOutcome waiting) {
    try {
      admission.checkFit(waiting.outcome());
      return Turn.READY;
    } catch (RefusedException refusal) {
      reject(waiting, refusal);
      return Turn.REJECTED;
    }
  }

  /** Rejects the outcomes that no forecast came for in time. */
  public void expire() {
    long clock = series.state().forecastClock();
    if (clock == Long.MIN_VALUE) {
      return;
    }
    long before = clock - series.settings().get(EXPIRY).toMillis();
    WaitingOutcomes waiting = series.group().waiting();

    for (WaitingOutcome old = waiting.strandedBefore(series.name(), before);
        old != null;
        old = waiting.strandedBefore(series.name(), before)) {

      reject(
          old,
          Reason.EXPIRED.because(
              "target",
              "no forecast for it came, and the series' forecasts have passed it by more than the"
                  + " expiry"));
    }
  }

  public void reject(WaitingOutcome waiting, RefusedException refusal) {
    remove(waiting);
    series.reject(waiting.outcome(), refusal);
  }

  void remove(WaitingOutcome waiting) {
    series.group().waiting().remove(waiting);
    series.waits().stopAwaitingForecasts(WaitingOutcomes.Slot.of(waiting));
  }

  /** An outcome whose grace is over goes ahead only if it has a round, open or settled. */
  public Turn afterGrace(WaitingOutcome waiting) {
    Outcome outcome = waiting.outcome();
    SettledTarget memory = series.state().settled().get(outcome.target());
    if (series.rounds().keysFor(outcome).isEmpty()
        && (memory == null || memory.roundsAt(outcome.horizon()).isEmpty())) {
      series.group().waiting().park(WaitingOutcomes.Slot.of(waiting));
      return Turn.PARKED;
    }
    return Turn.READY;
  }
}
