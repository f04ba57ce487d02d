package io.kernelpool.store.partition;

import static io.kernelpool.pool.Schemes.SCHEMES;
import static io.kernelpool.pool.round.PoolSettings.GROUP;
import static io.kernelpool.pool.round.PoolSettings.MIN_HISTORY;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.core.distribution.Categorical;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Forget;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.Origin;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.input.PlacedForget;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.support.Bench;
import io.kernelpool.support.EncodedStorage;
import io.kernelpool.support.Events;
import io.kernelpool.support.Panels;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ForgetQueueTest {
  private static final String FORECASTS = "forecasts";
  private static final String OUTCOMES = "outcomes";

  /** Events with the offsets that their topics gave them, and the orders between them. */
  private static final class Log {
    private final List<Input> inOrder = new ArrayList<>();
    private final List<PlacedForget> orders = new ArrayList<>();
    private long forecasts;
    private long outcomes;

    void add(Event event) {
      inOrder.add(
          event instanceof Forecast f
              ? new Forecast(
                  f.series(),
                  f.target(),
                  f.horizon(),
                  f.member(),
                  f.issuedAt(),
                  true,
                  f.distribution(),
                  new Origin.Topic(FORECASTS, 0, forecasts++))
              : new Outcome(
                  event.series(),
                  event.target(),
                  null,
                  event.time(),
                  ((Outcome) event).value(),
                  new Origin.Topic(OUTCOMES, 0, outcomes++)));
    }

    /**
     * Rounds ten seconds apart, in which series s has labels or numbers and its neighbour numbers.
     */
    void rounds(int from, int to, boolean labels, List<String> members) {
      Random random = new Random(from);
      for (int round = from; round < to; round++) {
        for (String series : List.of("s", "neighbour")) {
          for (String member : members) {
            double p = random.nextDouble();
            Distribution guess =
                labels && series.equals("s")
                    ? Categorical.of(Map.of("yes", p, "no", 1 - p))
                    : Normal.of(p, 1);
            add(
                new Forecast(
                    series, "t" + round, 1, member, 10_000L * round, true, guess, Events.HERE));
          }
        }
        for (String series : List.of("s", "neighbour")) {
          Value value =
              labels && series.equals("s")
                  ? new Value.Label("yes")
                  : new Value.Scalar(random.nextGaussian());
          add(new Outcome(series, "t" + round, null, 10_000L * round + 5000, value, Events.HERE));
        }
      }
    }

    void forget(String member) {
      Forget order = new Forget("s", member, 0, new Origin.Topic("commands", 0, orders.size()));
      inOrder.add(order);
      orders.add(
          new PlacedForget(
              order,
              Map.of(
                  new PlacedForget.Partition(FORECASTS, 0),
                  forecasts,
                  new PlacedForget.Partition(OUTCOMES, 0),
                  outcomes),
              0));
    }

    List<Event> events() {
      return inOrder.stream().filter(Event.class::isInstance).map(Event.class::cast).toList();
    }
  }

  @Test
  void hundredsOfHeldInputsComeBackInTheirOrder() {
    Log log = new Log();
    log.forget(null);
    log.rounds(0, 200, false, List.of("a"));
    ForgetQueue queue =
        new ForgetQueue(
            new EncodedStorage(), Settings.of(PoolSettings.builder().parse(GROUP, "g").build()));
    queue.add(log.orders.get(0));
    List<Event> sent = log.events();
    IntStream.range(0, sent.size()).forEach(position -> queue.holds(sent.get(position), position));

    List<Input> released = new ArrayList<>();
    while (!queue.isEmpty()) {
      queue.advance(1, released::add);
    }
    assertThat(released).hasSize(801).isEqualTo(log.inOrder);
  }

  @ParameterizedTest
  @CsvSource({"1, ", "2, ", "3, g", "4, g"})
  void aReplayInAnyInterleavingGivesWhatTheEventsAndOrdersGaveInTurn(int seed, String group) {
    Log log = new Log();
    log.rounds(0, 12, false, List.of("a", "b", "c"));
    log.forget("c");
    log.rounds(12, 20, false, List.of("a", "b"));
    log.forget(null);
    log.rounds(20, 30, true, List.of("a", "b"));
    PoolSettings.Builder settings =
        PoolSettings.builder()
            .set(MIN_HISTORY, 2)
            .set(SCHEMES, List.of("all"))
            .set(GROUP, Optional.ofNullable(group));
    List<JsonNode> expected = Bench.replay(settings, log.inOrder).json(Scores.class);

    Random random = new Random(seed);
    EncodedStorage storage = new EncodedStorage();
    Bench bench = new Bench(settings, storage, 1 << 30, 100);
    log.orders.forEach(bench::expect);
    for (Event event : Panels.interleaved(log.events(), random, 30)) {
      bench.send(event).busy(1);
      if (random.nextInt(20) == 0) {
        bench.restart(settings);
        log.orders.forEach(bench::expect);
      }
    }
    bench.idle(1).idle(5000);
    assertThat(bench.json(Scores.class)).hasSize(60).containsExactlyInAnyOrderElementsOf(expected);
    assertThat(bench.reasons()).isEmpty();
    assertThat(storage.tags()).doesNotContain("y");

    int before = bench.commit().idle(60_000).restart(settings).results().size();
    log.orders.forEach(bench::expect);
    bench.idle(5000).send(Events.forecast("again", "a", 999, Normal.of(0, 1)));
    assertThat(bench.results()).as("an order is applied once").hasSize(before + 1);
    assertThat(bench.reasons()).containsExactly(Reason.MISMATCH);
  }

  @Test
  void otherSeriesAreNotHeldBehindAnOrder() {
    Log log = new Log();
    log.forget(null);
    log.rounds(0, 3, false, List.of("a"));
    Bench bench =
        new Bench(PoolSettings.builder()).expect(log.orders.get(0)).send(log.events()).busy(60_000);
    assertThat(bench.all(Scores.class))
        .extracting(scores -> scores.round().series())
        .containsOnly("neighbour");
    assertThat(bench.idle(1).all(Scores.class))
        .extracting(scores -> scores.round().series())
        .contains("s");
  }
}
