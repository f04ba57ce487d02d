package io.kernelpool.engine;

import io.kernelpool.distribution.RefusedException;
import io.kernelpool.event.Outcome;
import io.kernelpool.state.GroupState;
import io.kernelpool.state.OpenRounds;
import io.kernelpool.state.Waiting;
import io.kernelpool.state.WaitingOutcomes;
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
    for (Waiting next = group.waiting().firstThrough(time);
        next != null;
        next = group.waiting().firstThrough(time)) {
      apply(next, now);
    }
  }

  /** Applies one that has waited long enough for forecasts, if it still waits. */
  void applyAfterGrace(WaitingOutcomes.Slot slot, long now) {
    Waiting next = group.waiting().ifPending(slot);
    if (next != null && turnOf(next, WaitingRoom::afterGrace) == Turn.READY) {
      apply(next, now);
    }
  }

  private void apply(Waiting next, long now) {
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

  private Turn turnOf(Waiting waiting, BiFunction<WaitingRoom, Waiting, Turn> check) {
    return steps
        .attempt(
            waiting.outcome().series(),
            parts -> check.apply(parts.outcomes(), waiting),
            rejecting(waiting))
        .orElse(Turn.REJECTED);
  }

  private static BiConsumer<SeriesParts, RefusedException> rejecting(Waiting waiting) {
    return (parts, failure) -> parts.outcomes().reject(waiting, failure);
  }
}
