package io.kernelpool.engine;

import io.kernelpool.event.Forecast;
import io.kernelpool.event.Forget;
import io.kernelpool.event.Input;
import io.kernelpool.event.Outcome;
import io.kernelpool.event.Result;
import io.kernelpool.event.Tick;
import io.kernelpool.state.EventCodecs;
import io.kernelpool.state.GroupId;
import io.kernelpool.state.GroupState;
import io.kernelpool.state.OpenRound;
import io.kernelpool.state.OpenRounds;
import io.kernelpool.state.Waiting;
import io.kernelpool.state.WaitingOutcomes;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

/**
 * The engine for one group, which is often a single series. It is not thread-safe.
 *
 * <p>Forecasts and outcomes each arrive in time order, but either stream may run ahead of the
 * other. Three rules make the results those of a replay in time order:
 *
 * <ol>
 *   <li>An outcome waits until the group's forecasts have reached its time.
 *   <li>Before it is applied, every round is <em>sealed</em>: its forecasts issued earlier are
 *       pooled with what is known, and that pool is kept.
 *   <li>What is published ahead of its seal is provisional, and is revised if its basis changes.
 * </ol>
 */
public final class Engine {
  /** How many of a track's provisional rounds are revised straight after an outcome. */
  private static final int REVISED_PROMPTLY = 2;

  private final GroupState group;
  private final WallClockWaits waits;
  private final Settings settings;
  private final StepRunner steps;
  private final Prices prices;

  /** Where results go. */
  @FunctionalInterface
  public interface Output {
    void accept(Result result);

    /** The state is consistent with the results so far, and may be saved. */
    default void stepEnded() {}
  }

  public Engine(GroupState group, WallClockWaits waits, EngineSetup setup, Output out) {
    this.group = group;
    this.waits = waits;
    this.settings = setup.settings();
    this.steps = new StepRunner(group, waits, setup, out);
    this.prices = new Prices(group, waits, setup, steps, this::applyOutcomesThrough);
  }

  /** An engine with no past, whose state stays in memory. */
  public static Engine inMemory(GroupId id, EngineSetup setup, Output out) {
    return new Engine(new GroupState(id), new WallClockWaits(), setup, out);
  }

  /** Takes one input, at wall-clock time {@code now}. One that can't be used is rejected. */
  public void accept(Input input, long now) {
    if (input instanceof Forecast forecast) {
      acceptForecast(forecast, now);
    } else if (input instanceof Outcome outcome) {
      acceptOutcome(outcome, now);
    } else if (input instanceof Tick tick) {
      prices.accept(tick, now);
    } else if (input instanceof Forget order) {
      forget(order, now);
    }
    if (steps.takeWaitsLost()) {
      resume(now);
    }
  }

  /**
   * Outcomes that wait only for their grace go first, so that a replay gives the same scores. That
   * is all the group's, since what it has learned by now goes into the rounds that are pooled anew.
   */
  private void forget(Forget order, long now) {
    for (WaitingOutcomes.Slot slot : List.copyOf(group.waiting().pending())) {
      applyAfterGrace(slot, now);
    }
    if (steps.run(order, series -> new Retirement(series).forget(order.member()))) {
      waits.reviseAll(now);
      prices.release(now);
    }
  }

  /** Takes the next input of a recording in time order, which therefore waits for nothing. */
  public void replay(Input input) {
    prices.replayTo(input.time());
    accept(input, 0);
  }

  private void acceptForecast(Forecast forecast, long now) {
    long fingerprint = EventCodecs.fingerprint(forecast);
    boolean outcomesDue =
        group.waiting().firstThrough(forecast.issuedAt()) != null || group.prices().queued() > 0;
    // With no outcome in between, it is all one step, and a failure leaves no trace.
    boolean admitted =
        steps.run(
            forecast,
            series ->
                new Intake(series).admit(forecast, fingerprint, now)
                    && (outcomesDue || join(series, forecast, fingerprint, now)));
    if (admitted && outcomesDue) {
      prices.release(now);
      applyOutcomesThrough(forecast.issuedAt(), now);
      steps.run(forecast, series -> join(series, forecast, fingerprint, now));
    }
  }

  private boolean join(Series series, Forecast forecast, long fingerprint, long now) {
    Intake intake = new Intake(series);
    OpenRound round = intake.addToRound(forecast, fingerprint, now);
    if (round != null) {
      new Publisher(series).publishWhenComplete(round, now);
    }
    intake.expireOutcomes();
    return round != null;
  }

  private void acceptOutcome(Outcome outcome, long now) {
    if (steps.run(outcome, series -> new Intake(series).hold(outcome, now))
        && outcome.observedAt() <= group.counters().forecastClock()) {
      applyOutcomesThrough(outcome.observedAt(), now);
      steps.run(outcome, series -> new Intake(series).expireOutcomes());
    }
  }

  private void applyOutcomesThrough(long time, long now) {
    for (Waiting next = group.waiting().firstThrough(time);
        next != null;
        next = group.waiting().firstThrough(time)) {
      apply(next, now);
    }
  }

  private void apply(Waiting next, long now) {
    if (!onOutcome(next, series -> new Intake(series).stillFits(next))) {
      return;
    }
    sealBefore(next.outcome().observedAt());
    onOutcome(next, series -> new Settler(series).apply(next));
    if (group.rounds().hasUnsealed()) {
      waits.outcomeApplied(next.outcome().series(), now);
    }
  }

  private void sealBefore(long time) {
    for (OpenRounds.Slot slot = group.rounds().unsealedAfter(null);
        slot != null && slot.unsealedFrom() < time;
        slot = group.rounds().unsealedAfter(null)) {
      onRound(slot.key(), (series, round) -> new Publisher(series).seal(round, time));
    }
  }

  /** Restarts the waits that a crash or a rebalance forgot. Time out of service does not count. */
  public void resume(long now) {
    prices.resume(now);
    for (WaitingOutcomes.Slot outcome : group.waiting().pending()) {
      waits.awaitForecasts(outcome, now + settings.of(outcome.series()).grace().toMillis());
    }
    OpenRounds.Slot first = group.rounds().unsealedAfter(null);
    if (first != null) {
      waits.reviseAll(now + settings.of(first.key().series()).deadline().toMillis());
    }
  }

  /**
   * Does one piece of work whose wait is over, if there is any.
   *
   * @param caughtUpTo the wall-clock time by which all input that had been sent has been processed
   */
  public void wake(long now, long caughtUpTo) {
    if (waits.bars().continuation() <= now) {
      prices.release(now);
    } else if (waits.firstDeadline() <= now) {
      onRound(
          waits.takeOverdueRound(),
          (series, round) -> new Publisher(series).publishIfChanged(round));
    } else if (waits.bars().firstClosing() <= caughtUpTo) {
      prices.closeAfterGrace(waits.bars().takeClosing(), now);
    } else if (waits.barsGraceEnds() <= caughtUpTo) {
      prices.releaseAfterGrace(now, caughtUpTo);
    } else if (waits.graceEnds() <= caughtUpTo) {
      applyAfterGrace(waits.takeOutOfGrace(caughtUpTo), now);
    } else if (waits.firstPromptRevision() <= caughtUpTo) {
      for (OpenRound.Key key :
          group.rounds().nextInLine(waits.takePromptRevision(), REVISED_PROMPTLY)) {
        revise(key, RevisionPass.EVERY_ROUND);
      }
    } else if (waits.pass().dueAt() <= caughtUpTo) {
      continuePass();
    }
    if (steps.takeWaitsLost()) {
      resume(now);
    }
  }

  private void applyAfterGrace(WaitingOutcomes.Slot slot, long now) {
    Waiting next = group.waiting().ifPending(slot);
    if (next != null && onOutcome(next, series -> new Settler(series).hasRoundOrParks(next))) {
      apply(next, now);
    }
  }

  /** Revises the next provisional round of the pass, if it has missed an outcome. */
  private void continuePass() {
    RevisionPass pass = waits.pass();
    OpenRounds.Slot slot = group.rounds().unsealedAfter(pass.reached());
    if (slot != null) {
      revise(slot.key(), pass.level());
    }
    pass.moveTo(slot);
  }

  private void revise(OpenRound.Key key, int level) {
    if (!waits.awaitsMembers(key)) {
      onRound(key, (series, round) -> new Publisher(series).revise(round, level));
    }
  }

  /** Ends the input: closes every bar, applies every outcome and publishes every open round. */
  public void finish() {
    prices.replayTo(Long.MAX_VALUE);
    applyOutcomesThrough(Long.MAX_VALUE, 0);
    for (OpenRounds.Slot slot = group.rounds().unsealedAfter(null);
        slot != null;
        slot = group.rounds().unsealedAfter(slot)) {
      onRound(slot.key(), (series, round) -> new Publisher(series).publishIfChanged(round));
    }
  }

  /** Drops a series, or those of its tracks, that had had no event for {@code idle} by a time. */
  public void dropIfIdle(String name, long time) {
    steps.run(name, series -> new Retirement(series).dropIdle(time), (series, failure) -> {});
  }

  /** A step on a waiting outcome, which is rejected if the step fails. */
  private boolean onOutcome(Waiting waiting, Predicate<Series> work) {
    return steps.run(
        waiting.outcome().series(),
        work,
        (series, failure) -> new Intake(series).reject(waiting, failure));
  }

  /** A step on a round, if it is still open. Its forecasts are rejected if the step fails. */
  private void onRound(OpenRound.Key key, BiConsumer<Series, OpenRound> work) {
    steps.run(
        key.series(),
        series -> {
          OpenRound round = group.rounds().get(key);
          if (round != null) {
            work.accept(series, round);
          }
          return round != null;
        },
        (series, failure) -> {
          OpenRound round = group.rounds().get(key);
          if (round != null) {
            group.rounds().put(series.reject(round, round.entries(), forecast -> failure));
          }
        });
  }
}
