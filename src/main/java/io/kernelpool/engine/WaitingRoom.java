package io.kernelpool.engine;

import static io.kernelpool.pool.PoolSettings.EXPIRY;

import io.kernelpool.distribution.Reason;
import io.kernelpool.distribution.RefusedException;
import io.kernelpool.event.Outcome;
import io.kernelpool.state.SettledTarget;
import io.kernelpool.state.Waiting;
import io.kernelpool.state.WaitingOutcomes;

/** Holds a series' outcomes until their turn comes. */
record WaitingRoom(Series series, Admission admission) {
  /** Has an outcome wait its turn. */
  Verdict hold(Outcome outcome, long now) {
    if (admission.isRepeat(outcome)) {
      return Verdict.IGNORED;
    }
    if (!series.admits(outcome, () -> admission.check(outcome))) {
      return Verdict.REJECTED;
    }
    series.state().setLastEventAt(now);
    Waiting waiting = new Waiting(series.group().takeSerial(), outcome, false);
    series.group().waiting().add(waiting);
    series.waits().awaitForecasts(WaitingOutcomes.Slot.of(waiting), series.graceEnd(now));
    return Verdict.TAKEN;
  }

  /** An outcome that came before the series' first forecast could not be checked on arrival. */
  Turn checkAgain(Waiting waiting) {
    try {
      admission.checkFit(waiting.outcome());
      return Turn.READY;
    } catch (RefusedException refusal) {
      reject(waiting, refusal);
      return Turn.REJECTED;
    }
  }

  /** Rejects the outcomes that no forecast came for in time. */
  void expire() {
    long clock = series.state().forecastClock();
    if (clock == Long.MIN_VALUE) {
      return;
    }
    long before = clock - series.settings().get(EXPIRY).toMillis();
    WaitingOutcomes waiting = series.group().waiting();

    for (Waiting old = waiting.strandedBefore(series.name(), before);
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

  void reject(Waiting waiting, RefusedException refusal) {
    remove(waiting);
    series.reject(waiting.outcome(), refusal);
  }

  void remove(Waiting waiting) {
    series.group().waiting().remove(waiting);
    series.waits().stopAwaitingForecasts(WaitingOutcomes.Slot.of(waiting));
  }

  /** An outcome whose grace is over goes ahead only if it has a round, open or settled. */
  Turn afterGrace(Waiting waiting) {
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
