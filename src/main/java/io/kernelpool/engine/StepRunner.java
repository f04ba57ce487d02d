package io.kernelpool.engine;

import io.kernelpool.core.bytes.StoreFailure;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Input;
import io.kernelpool.engine.result.Result;
import io.kernelpool.engine.rounds.Publisher;
import io.kernelpool.engine.rounds.Verdict;
import io.kernelpool.engine.series.EngineSetup;
import io.kernelpool.engine.series.Series;
import io.kernelpool.engine.state.GroupState;
import io.kernelpool.engine.state.open.OpenRound;
import io.kernelpool.engine.timers.WallClockWaits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Runs the engine's work in steps that happen whole or not at all. A step's results leave only once
 * it has ended well, and between steps the state may be saved.
 */
final class StepRunner {
  private final GroupState group;
  private final WallClockWaits waits;
  private final EngineSetup setup;
  private final EngineOutput out;
  private final Map<String, SeriesParts> series = new HashMap<>(2);
  private final List<Result> pending = new ArrayList<>();
  private boolean waitsLost;

  StepRunner(GroupState group, WallClockWaits waits, EngineSetup setup, EngineOutput out) {
    this.group = group;
    this.waits = waits;
    this.setup = setup;
    this.out = out;
  }

  /** A step for an input, which is rejected if the step fails. */
  Verdict judge(Input input, Function<SeriesParts, Verdict> work) {
    return attempt(input.series(), work, (parts, failure) -> parts.series().reject(input, failure))
        .orElse(Verdict.REJECTED);
  }

  /** As {@link #judge}, for work that has no answer. */
  void run(Input input, Consumer<SeriesParts> work) {
    run(input.series(), work, (parts, failure) -> parts.series().reject(input, failure));
  }

  /** A step on a round, if it is still open. Its forecasts are rejected if the step fails. */
  void publish(OpenRound.Key key, BiConsumer<Publisher, OpenRound> work) {
    run(
        key.series(),
        parts -> ifOpen(key, round -> work.accept(parts.publisher(), round)),
        (parts, failure) ->
            ifOpen(
                key,
                round ->
                    group
                        .rounds()
                        .put(parts.series().reject(round, round.entries(), any -> failure))));
  }

  private void ifOpen(OpenRound.Key key, Consumer<OpenRound> work) {
    OpenRound round = group.rounds().get(key);
    if (round != null) {
      work.accept(round);
    }
  }

  /** As {@link #attempt}, for work that has no answer. */
  void run(
      String name, Consumer<SeriesParts> work, BiConsumer<SeriesParts, RefusedException> giveUp) {
    attempt(
        name,
        parts -> {
          work.accept(parts);
          return name;
        },
        giveUp);
  }

  /**
   * A step on one series. If it throws, its changes are taken back and {@code giveUp} disposes of
   * whatever set it off, so that it is not tried for ever. There is then no answer.
   */
  <T> Optional<T> attempt(
      String name,
      Function<SeriesParts, T> work,
      BiConsumer<SeriesParts, RefusedException> giveUp) {
    SeriesParts own = series.get(name);
    if (own == null) {
      own = SeriesParts.of(new Series(name, group, waits, setup, pending::add));
      series.put(name, own);
    }
    Optional<T> answer = Optional.empty();
    try {
      if (own.series().ruleChanged()) {
        own.ruleChange().apply();
      }
      answer = Optional.of(work.apply(own));
    } catch (StoreFailure unreadable) {
      throw unreadable.original();
    } catch (RuntimeException | StackOverflowError problem) {
      group.undoChanges();
      pending.clear();
      waitsLost = true;
      setup.listener().failed(name, problem);
      giveUp.accept(own, Reason.FAILED.because("event", "the engine failed on it: " + problem));
    }
    if (!own.series().state().exists()) {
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
