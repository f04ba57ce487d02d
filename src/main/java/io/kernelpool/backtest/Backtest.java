package io.kernelpool.backtest;

import io.kernelpool.engine.Series;
import io.kernelpool.engine.Settings;
import io.kernelpool.engine.WallClockWaits;
import io.kernelpool.event.Event;
import io.kernelpool.event.Forecast;
import io.kernelpool.event.Result;
import io.kernelpool.pool.WeightSolver;
import io.kernelpool.state.MemoryStorage;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;

/**
 * Replays events in time order. Series are independent, so each batch is shared among the cores by
 * series, and its results are passed on in the order that one core would have made them.
 */
public final class Backtest {
  private static final int BATCH_EVENTS = 4096;

  /** Enough to share out, and little for the collector to copy. */
  private static final int BATCH_NUMBERS = 150_000 * Runtime.getRuntime().availableProcessors();

  private final Settings settings;
  private final Sink sink;
  private final WeightSolver solver = new WeightSolver();
  private final Map<String, Lane> lanes = new LinkedHashMap<>();

  /** Takes results in two steps, so that the costly one can run on any core. */
  @FunctionalInterface
  public interface Sink {
    /** Called from any thread. What it returns is run later, in order, one at a time. */
    Runnable prepare(Result result);
  }

  /** One series' engine, and where its next results go. */
  private final class Lane {
    private final Series series;
    private List<Runnable> output = new ArrayList<>();

    Lane(String name) {
      series =
          new Series(
              new WallClockWaits(name),
              settings.of(name),
              new MemoryStorage(),
              solver,
              this::collect);
    }

    private void collect(Result result) {
      output.add(sink.prepare(result));
    }
  }

  private record Step(Lane lane, Consumer<Series> work, List<Runnable> output) {
    void run() {
      lane.output = output;
      work.accept(lane.series);
    }
  }

  public Backtest(Settings settings, Sink sink) {
    this.settings = settings;
    this.sink = sink;
  }

  /** Runs to the end of the events, and then publishes the rounds that are still open. */
  public void run(Iterator<Event> events, LongConsumer progress) {
    while (events.hasNext()) {
      List<Step> batch = nextBatch(events);
      run(batch);
      progress.accept(batch.size());
    }
    run(
        lanes.values().stream()
            .map(lane -> new Step(lane, Series::finish, new ArrayList<>()))
            .toList());
  }

  private List<Step> nextBatch(Iterator<Event> events) {
    List<Step> batch = new ArrayList<>();
    for (long numbers = 0;
        events.hasNext() && batch.size() < BATCH_EVENTS && numbers < BATCH_NUMBERS; ) {
      Event event = events.next();
      // A member's forecast may set off a record with a row of divergences for each other member.
      numbers += event instanceof Forecast forecast ? 100 + forecast.distribution().numbers() : 0;
      batch.add(
          new Step(
              lanes.computeIfAbsent(event.series(), Lane::new),
              series -> series.accept(event, 0),
              new ArrayList<>(0)));
    }
    return batch;
  }

  private static void run(List<Step> batch) {
    Map<Lane, List<Step>> byLane =
        batch.stream()
            .collect(Collectors.groupingBy(Step::lane, LinkedHashMap::new, Collectors.toList()));
    List.copyOf(byLane.values()).parallelStream().forEach(steps -> steps.forEach(Step::run));
    batch.forEach(step -> step.output.forEach(Runnable::run));
  }
}
