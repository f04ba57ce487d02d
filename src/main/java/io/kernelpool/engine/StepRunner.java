package io.kernelpool.engine;

import io.kernelpool.bytes.StoreFailure;
import io.kernelpool.distribution.Reason;
import io.kernelpool.distribution.RefusedException;
import io.kernelpool.event.Input;
import io.kernelpool.event.Result;
import io.kernelpool.state.GroupState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

/**
 * Runs the engine's work in steps that happen whole or not at all. A step's results leave only once
 * it has ended well, and between steps the state may be saved.
 */
final class StepRunner {
  private final GroupState group;
  private final WallClockWaits waits;
  private final EngineSetup setup;
  private final Engine.Output out;
  private final Map<String, Series> series = new HashMap<>(2);
  private final List<Result> pending = new ArrayList<>();
  private boolean waitsLost;

  StepRunner(GroupState group, WallClockWaits waits, EngineSetup setup, Engine.Output out) {
    this.group = group;
    this.waits = waits;
    this.setup = setup;
    this.out = out;
  }

  /** A step for an event, which is rejected if the step fails. Returns what the step says. */
  boolean run(Input event, Predicate<Series> work) {
    return run(event.series(), work, (own, failure) -> own.reject(event, failure));
  }

  /**
   * A step on one series. If it throws, its changes are taken back and {@code giveUp} disposes of
   * whatever set it off, so that it is not tried for ever. Returns what it says, or else false.
   */
  boolean run(String name, Predicate<Series> work, BiConsumer<Series, RefusedException> giveUp) {
    Series own = series.get(name);
    if (own == null) {
      own = new Series(name, group, waits, setup, pending::add);
      series.put(name, own);
    }
    boolean answer = false;
    try {
      if (own.ruleChanged()) {
        new RuleChange(own).apply();
      }
      answer = work.test(own);
    } catch (StoreFailure unreadable) {
      throw unreadable.original();
    } catch (RuntimeException | StackOverflowError problem) {
      group.undoChanges();
      pending.clear();
      waitsLost = true;
      setup.listener().failed(name, problem);
      giveUp.accept(own, Reason.FAILED.because("event", "the engine failed on it: " + problem));
    }
    if (!own.state().exists()) {
      series.remove(name);
    }
    group.keepChanges();
    pending.forEach(out::accept);
    pending.clear();
    out.stepEnded();
    return answer;
  }

  /** Whether a step has failed since the last call. Waits are not taken back with the state. */
  boolean takeWaitsLost() {
    boolean lost = waitsLost;
    waitsLost = false;
    return lost;
  }
}
