package io.kernelpool.soak;

import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.InputKind;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.support.Bench;
import io.kernelpool.support.Desk;
import io.kernelpool.support.Node;
import io.kernelpool.wire.json.Json;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The soak's workload with no broker, under a clock that the test moves. It meets in seconds the
 * orders of timers, restarts and topics that take the real one minutes.
 */
class SimulatedSoakTest {
  static LongStream seeds() {
    return LongStream.rangeClosed(1, Integer.getInteger("soak.simulations", 2));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void noTimingChangesAResult(long seed) {
    Workload workload = Workload.of(seed, 10);
    Random random = new Random(seed);
    Bench bench = new Bench(PoolSettings.builder()).windows(Workload.WINDOW);
    // A bar closes by the clock only once it has ended.
    bench.restart(workload.settings()).busy(Desk.START + Duration.ofDays(1).toMillis());
    for (Workload.Slice slice : workload.slices()) {
      bench.send(slice.orders());
      for (Input input : interleaved(slice.inputs(), random)) {
        bench.send(input);
        if (random.nextInt(200) == 0) {
          bench.restart(workload.settings());
        }
      }
      wait(bench, random.nextBoolean() ? 0 : random.nextInt(14));
    }
    wait(bench, (int) Node.PATIENCE.toSeconds());
    Ledger ledger = new Ledger();
    bench.results().forEach(result -> ledger.add(result.kind(), Json.of(result)));
    ledger.assertMatches(workload.backtest(), workload);
  }

  /** A second at a time, since the end of one wait may start another. */
  private static void wait(Bench bench, int seconds) {
    IntStream.range(0, seconds).forEach(second -> bench.idle(1000));
  }

  /** Each topic keeps its order, and runs ahead of the others in bursts. */
  private static List<Input> interleaved(List<Input> inputs, Random random) {
    List<Deque<Input>> topics = new ArrayList<>();
    for (InputKind kind : List.of(InputKind.FORECASTS, InputKind.OUTCOMES, InputKind.RATES)) {
      topics.add(
          new ArrayDeque<>(inputs.stream().filter(each -> InputKind.of(each) == kind).toList()));
    }
    List<Input> mixed = new ArrayList<>();
    while (mixed.size() < inputs.size()) {
      Deque<Input> topic = topics.get(random.nextInt(topics.size()));
      for (int left = random.nextInt(200); left > 0 && !topic.isEmpty(); left--) {
        mixed.add(topic.remove());
      }
    }
    return mixed;
  }
}
