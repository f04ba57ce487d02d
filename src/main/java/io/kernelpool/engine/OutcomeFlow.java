package io.kernelpool.engine;

import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.engine.rounds.Turn;
import io.kernelpool.engine.rounds.Verdict;
import io.kernelpool.engine.rounds.WaitingRoom;
import io.kernelpool.engine.state.GroupState;
import io.kernelpool.engine.state.open.OpenRounds;
import io.kernelpool.engine.state.open.WaitingOutcome;
import io.kernelpool.engine.state.open.WaitingOutcomes;
import io.kernelpool.engine.timers.WallClockWaits;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;

/** Applies a group's waiting outcomes in time order, each once the rounds before it are sealed. */
record OutcomeFlow(GroupState group, WallClockWaits waits, StepRunner steps) {
  void accept(Outcome outcome, long now) {
    if (steps.judge(outcome, parts -> parts.outcomes().hold(outcome, now)) == Verdict.TAKEN
        && outcome.observedAt() <= group.counters().forecastClock()) {
      applyThrough(outcome.observedAt(), now);
      steps.run(outcome, parts -> parts.outcomes().expire());
    }
  }

  /** Applies those observed by a time that the group's forecasts have reached. */
  void applyThrough(long time, long now) {
    for (WaitingOutcome next = group.waiting().firstThrough(time);
        next != null;
        next = group.waiting().firstThrough(time)) {
      apply(next, now);
    }
  }

  /** Applies one that has waited long enough for forecasts, if it still waits. */
  void applyAfterGrace(WaitingOutcomes.Slot slot, long now) {
    WaitingOutcome next = group.waiting().ifPending(slot);
    if (next != null && turnOf(next, WaitingRoom::afterGrace) == Turn.READY) {
      apply(next, now);
    }
  }

  private void apply(WaitingOutcome next, long now) {
    if (turnOf(next, WaitingRoom::checkAgain) != Turn.READY) {
      return;
    }
    Outcome outcome = next.outcome();
    sealBefore(outcome.observedAt());
    steps.run(outcome.series(), parts -> parts.settler().apply(next), rejecting(next));
    if (group.rounds().hasUnsealed()) {
      waits.outcomeApplied(outcome.series(), now);
    }
  }

  private void sealBefore(long time) {
    for (OpenRounds.Slot slot = group.rounds().unsealedAfter(null);
        slot != null && slot.unsealedFrom() < time;
        slot = group.rounds().unsealedAfter(null)) {
      steps.publish(slot.key(), (publisher, round) -> publisher.seal(round, time));
    }
  }

  private Turn turnOf(WaitingOutcome waiting, BiFunction<WaitingRoom, WaitingOutcome, Turn> check) {
    return steps
        .attempt(
            waiting.outcome().series(),
            parts -> check.apply(parts.outcomes(), waiting),
            rejecting(waiting))
        .orElse(Turn.REJECTED);
  }

  private static BiConsumer<SeriesParts, RefusedException> rejecting(WaitingOutcome waiting) {
    return (parts, failure) -> parts.outcomes().reject(waiting, failure);
  }
}
