package io.kernelpool.app.backtest;

import io.kernelpool.core.id.GroupId;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.Tick;
import io.kernelpool.engine.Engine;
import io.kernelpool.engine.result.Result;
import io.kernelpool.engine.series.EngineSetup;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.pool.solver.WeightSolver;
import io.kernelpool.price.feed.WindowLengths;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;

/**
 * Replays events in time order. Groups are independent, so each batch is shared among the cores by
 * group, and its results are passed on in the order that one core would have made them.
 */
public final class Backtest {
  private static final int BATCH_EVENTS = 4096;

  /** Enough to share out, and little for the collector to copy. */
  private static final int BATCH_NUMBERS = 150_000 * Runtime.getRuntime().availableProcessors();

  /** A price may close a bar, which sets off a whole round at each horizon. */
  private static final int NUMBERS_PER_PRICE = 1000;

  private final EngineSetup setup;
  private final Sink sink;

  private final Map<GroupId, Lane> lanes = new LinkedHashMap<>();

  /** Takes results in two steps, so that the costly one can run on any core. */
  @FunctionalInterface
  public interface Sink {
    /** Called from any thread. What it returns is run later, in order, one at a time. */
    Runnable prepare(Result result);
  }

  /** One group's engine, and where its next results go. */
  private final class Lane {
    private final Engine engine;
    private List<Result> output = new ArrayList<>();

    Lane(GroupId id) {
      engine = Engine.inMemory(id, setup, result -> output.add(result));
    }
  }

  private record Step(Lane lane, Consumer<Engine> work, List<Result> output) {
    void run() {
      lane.output = output;
      work.accept(lane.engine);
    }
  }

  public Backtest(Settings settings, Sink sink) {
    this(settings, WindowLengths.PAPER, sink, message -> {});
  }

  /**
   * With these rolling windows among the members that forecast prices.
   *
   * @param cautions called from any thread
   */
  public Backtest(Settings settings, WindowLengths windows, Sink sink, Consumer<String> cautions) {
    EngineSetup.Listener listener =
        new EngineSetup.Listener() {
          @Override
          public void cautioned(String message) {
            cautions.accept(message);
          }
        };
    this.setup = new EngineSetup(settings, windows, new WeightSolver(), listener);
    this.sink = sink;
  }

  /** Runs to the end of the events, and then publishes the rounds that are still open. */
  public void run(Iterator<? extends Input> events, LongConsumer progress) {
    List<Step> done = List.of();
    while (events.hasNext()) {
      List<Step> batch = nextBatch(events);
      run(batch, done);
      done = batch;
      progress.accept(batch.size());
    }
    // A basket whose whole group has had no input must be reported too.
    setup
        .settings()
        .baskets()
        .all()
        .forEach(
            basket -> lanes.computeIfAbsent(setup.settings().groupOf(basket.name()), Lane::new));
    List<Step> last =
        lanes.values().stream()
            .map(lane -> new Step(lane, Engine::finish, new ArrayList<>()))
            .toList();
    run(last, done);
    deliver(last);
  }

  private List<Step> nextBatch(Iterator<? extends Input> events) {
    List<Step> batch = new ArrayList<>();
    for (long numbers = 0;
        events.hasNext() && batch.size() < BATCH_EVENTS && numbers < BATCH_NUMBERS; ) {
      Input event = events.next();
      // A member's forecast may set off a record with a row of divergences for each other member.
      numbers += event instanceof Forecast forecast ? 100 + forecast.distribution().numbers() : 0;
      numbers += event instanceof Tick ? NUMBERS_PER_PRICE : 0;
      batch.add(
          new Step(
              lanes.computeIfAbsent(setup.settings().groupOf(event.series()), Lane::new),
              engine -> engine.replay(event),
              new ArrayList<>(0)));
    }
    return batch;
  }

  /** Runs a batch while the results of the one before are passed on. */
  private void run(List<Step> batch, List<Step> done) {
    Map<Lane, List<Step>> byLane =
        batch.stream()
            .collect(Collectors.groupingBy(Step::lane, LinkedHashMap::new, Collectors.toList()));
    List<Runnable> tasks = new ArrayList<>();
    byLane.values().forEach(steps -> tasks.add(() -> steps.forEach(Step::run)));
    tasks.add(0, () -> deliver(done));
    tasks.parallelStream().forEach(Runnable::run);
  }

  private void deliver(List<Step> batch) {
    List<Result> results = batch.stream().flatMap(step -> step.output.stream()).toList();
    results.parallelStream().map(sink::prepare).toList().forEach(Runnable::run);
  }
}
