package io.kernelpool.engine;

import static io.kernelpool.pool.round.PoolSettings.DEADLINE;
import static io.kernelpool.pool.round.PoolSettings.GRACE;

import io.kernelpool.core.id.GroupId;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Forget;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.InputCodecs;
import io.kernelpool.core.input.InputKind;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.input.Tick;
import io.kernelpool.engine.rounds.Publisher;
import io.kernelpool.engine.rounds.Verdict;
import io.kernelpool.engine.series.EngineSetup;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.engine.state.GroupState;
import io.kernelpool.engine.state.open.OpenRound;
import io.kernelpool.engine.state.open.OpenRounds;
import io.kernelpool.engine.state.open.WaitingOutcomes;
import io.kernelpool.engine.timers.RevisionPass;
import io.kernelpool.engine.timers.WallClockWaits;
import java.util.List;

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
  private final OutcomeFlow outcomes;
  private final PriceFlow prices;
  private final Leaps leaps;

  public Engine(GroupState group, WallClockWaits waits, EngineSetup setup, EngineOutput out) {
    this.group = group;
    this.waits = waits;
    this.settings = setup.settings();
    this.steps = new StepRunner(group, waits, setup, out);
    this.outcomes = new OutcomeFlow(group, waits, steps);
    this.prices = new PriceFlow(group, waits, setup, steps, outcomes);
    this.leaps = new Leaps(group, waits, settings, steps, this::take);
  }

  /** An engine with no past, whose state stays in memory. */
  public static Engine inMemory(GroupId id, EngineSetup setup, EngineOutput out) {
    return new Engine(new GroupState(id), new WallClockWaits(), setup, out);
  }

  /** Takes one input, at wall-clock time {@code now}. One that can't be used is rejected. */
  public void accept(Input input, long now) {
    if (input instanceof Forget) {
      take(input, now);
    } else {
      leaps.accept(input, now);
    }
  }

  private void take(Input input, long now) {
    if (input instanceof Forecast forecast) {
      acceptForecast(forecast, now);
    } else if (input instanceof Outcome outcome) {
      outcomes.accept(outcome, now);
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
    for (InputKind kind : InputKind.values()) {
      leaps.endShortWait(kind, now);
    }
    for (WaitingOutcomes.Slot slot : List.copyOf(group.waiting().pending())) {
      outcomes.applyAfterGrace(slot, now);
    }
    if (steps.judge(order, parts -> parts.retirement().forget(order.member())) == Verdict.TAKEN) {
      waits.reviseAll(now);
      prices.release(now);
    }
  }

  /** Takes the next input of a recording in time order, which therefore waits for nothing. */
  public void replay(Input input) {
    prices.replayTo(input.time());
    take(input, 0);
  }

  private void acceptForecast(Forecast forecast, long now) {
    long fingerprint = InputCodecs.fingerprint(forecast);
    if (group.waiting().firstThrough(forecast.issuedAt()) == null && group.prices().queued() == 0) {
      // With no outcome in between, it is all one step, and a failure leaves no trace.
      steps.run(
          forecast,
          parts -> {
            if (parts.intake().admit(forecast, fingerprint, now) == Verdict.TAKEN) {
              parts.intake().join(forecast, fingerprint, now);
            }
          });
    } else if (steps.judge(forecast, parts -> parts.intake().admit(forecast, fingerprint, now))
        == Verdict.TAKEN) {
      prices.release(now);
      outcomes.applyThrough(forecast.issuedAt(), now);
      steps.run(forecast, parts -> parts.intake().join(forecast, fingerprint, now));
    }
  }

  /** Restarts the waits that a crash or a rebalance forgot. Time out of service does not count. */
  public void resume(long now) {
    leaps.resume(now);
    prices.resume(now);
    for (WaitingOutcomes.Slot outcome : group.waiting().pending()) {
      waits.awaitForecasts(outcome, now + settings.of(outcome.series()).get(GRACE).toMillis());
    }
    OpenRounds.Slot first = group.rounds().unsealedAfter(null);
    if (first != null) {
      waits.reviseAll(now + settings.of(first.key().series()).get(DEADLINE).toMillis());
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
      steps.publish(waits.takeOverdueRound(), Publisher::publishIfChanged);
    } else if (waits.leaps().firstDue() <= caughtUpTo) {
      leaps.endWait(waits.leaps().first(), now);
    } else if (waits.bars().firstClosing() <= caughtUpTo) {
      // A price that is held may belong in the bar, or be the one that a screened price waits for.
      if (!leaps.endShortWait(InputKind.RATES, now)) {
        prices.closeAfterGrace(waits.bars().takeClosing(), now);
      }
    } else if (waits.barsGraceEnds() <= caughtUpTo) {
      prices.releaseAfterGrace(now, caughtUpTo);
    } else if (waits.graceEnds() <= caughtUpTo) {
      outcomes.applyAfterGrace(waits.takeOutOfGrace(caughtUpTo), now);
    } else if (waits.firstPromptRevision() <= caughtUpTo) {
      for (OpenRound.Key key :
          group.rounds().nextInLine(waits.takePromptRevision(), REVISED_PROMPTLY)) {
        revise(key, RevisionPass.EVERY_ROUND);
      }
    } else if (waits.pass().dueAt() <= caughtUpTo) {
      continuePass();
    } else if (waits.bars().firstSilence() <= caughtUpTo) {
      prices.noteSilence(waits.bars().takeSilence());
    }
    if (steps.takeWaitsLost()) {
      resume(now);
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
      steps.publish(key, (publisher, round) -> publisher.revise(round, level));
    }
  }

  /** Ends the input: closes every bar, applies every outcome and publishes every open round. */
  public void finish() {
    for (InputKind kind : InputKind.values()) {
      leaps.endWait(kind, 0);
    }
    prices.replayTo(Long.MAX_VALUE);
    outcomes.applyThrough(Long.MAX_VALUE, 0);
    for (OpenRounds.Slot slot = group.rounds().unsealedAfter(null);
        slot != null;
        slot = group.rounds().unsealedAfter(slot)) {
      steps.publish(slot.key(), Publisher::publishIfChanged);
    }
  }

  /** Drops a series, or those of its tracks, that had had no event for {@code idle} by a time. */
  public void dropIfIdle(String name, long time) {
    steps.run(name, parts -> parts.retirement().dropIdle(time), (parts, failure) -> {});
  }
}
