package io.kernelpool.engine;

import static io.kernelpool.pool.Schemes.SCHEMES;
import static io.kernelpool.pool.round.PoolSettings.MEMBERS;
import static io.kernelpool.pool.round.PoolSettings.MIN_HISTORY;
import static io.kernelpool.support.Events.forecast;
import static io.kernelpool.support.Events.outcome;
import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.PooledForecast;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.support.Bench;
import io.kernelpool.support.EncodedStorage;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Panels;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Input that comes in bulk must not cost the square of its size. */
class BackfillTest {
  private static PoolSettings.Builder settings() {
    return PoolSettings.builder()
        .set(MEMBERS, List.of("m0", "m1"))
        .set(MIN_HISTORY, 2)
        .set(SCHEMES, List.of("all"));
  }

  @ParameterizedTest
  @CsvSource({"80, 1000, 5", "240, 1000, 5", "80, 4000, 6", "80, 60000, 8", "240, 60000, 8"})
  void outcomesThatTrickleInAfterTheirForecastsReviseEachRoundOnlyAFewTimes(
      int rounds, long pause, int most) {
    Random random = new Random(rounds);
    List<Event> events =
        Panels.of(
            rounds,
            round -> List.of(Normal.of(random.nextGaussian(), 1), Normal.of(0, 2)),
            round -> new Value.Scalar(random.nextGaussian()));
    // The last ten rounds never settle, and must still end as the backtest has them.
    List<Event> outcomes =
        events.stream().filter(Outcome.class::isInstance).limit(rounds - 10).toList();
    List<Event> sent =
        events.stream()
            .filter(each -> each instanceof Forecast || outcomes.contains(each))
            .toList();

    Bench live =
        new Bench(settings()).send(events.stream().filter(Forecast.class::isInstance).toList());
    for (Event outcome : outcomes) {
      live.send(outcome);
      for (int part = 0; part < 10; part++) {
        live.idle(pause / 10);
      }
    }
    live.idle(10 * pause + 2000);

    assertThat(live.all(PooledForecast.class)).allMatch(pooled -> pooled.revision() < most);
    assertThat(Jsons.lastRevisions(live.json(PooledForecast.class)))
        .isEqualTo(Jsons.lastRevisions(Bench.replay(settings(), sent).json(PooledForecast.class)));
  }

  @Test
  void theNextRoundIsRevisedAtOnceByAnOutcomeThatItOvertook() {
    Bench live = new Bench(PoolSettings.builder().set(MEMBERS, List.of("a")));
    IntStream.range(0, 20)
        .forEach(round -> live.send(forecast("t" + round, "a", 10 * round, Normal.of(0, 1))));
    live.send(outcome("t0", 5, 0)).idle(1);
    assertThat(live.all(PooledForecast.class))
        .filteredOn(pooled -> pooled.revision() > 0)
        .extracting(pooled -> pooled.round().target())
        .containsExactly("t1", "t2");
  }

  @Test
  void anOutcomeReadsNoneOfTheOthersThatWaitAtItsTarget() {
    EncodedStorage storage = new EncodedStorage();
    Bench live = new Bench(PoolSettings.builder(), storage, 4000, 1 << 20);
    IntStream.range(0, 2000).forEach(each -> live.send(outcome("t", 10 + each, each)));
    live.commit().send(outcome("t", 5000, 0));
    long reads = storage.reads();

    live.send(outcome("t", 5001, 1), outcome("t", 10, 0), forecast("t", "a", 1, Normal.of(0, 1)));
    assertThat(live.finish().all(Scores.class)).hasSize(2002);
    assertThat(storage.reads() - reads).as("each is read once, to be applied").isLessThan(2100);
  }
}
