package io.kernelpool.engine;

import static io.kernelpool.pool.Schemes.PUBLISH;
import static io.kernelpool.pool.Schemes.SCHEMES;
import static io.kernelpool.pool.round.PoolSettings.GROUP;
import static io.kernelpool.pool.round.PoolSettings.LEVELS;
import static io.kernelpool.pool.round.PoolSettings.MEMBERS;
import static io.kernelpool.pool.round.PoolSettings.MIN_HISTORY;
import static io.kernelpool.pool.round.PoolSettings.RESOLUTION;
import static io.kernelpool.pool.round.PoolSettings.REVISABLE;
import static io.kernelpool.pool.round.PoolSettings.WINDOW;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Forget;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.Alert;
import io.kernelpool.engine.result.PooledForecast;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.engine.result.Weights;
import io.kernelpool.pool.monitor.AlertKind;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.support.Bench;
import io.kernelpool.support.Events;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Panels;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A group is one unit of time: what holds for a series holds for it. */
class GroupTest {
  private static final List<String> SERIES = List.of("x", "y", "z");

  private static PoolSettings.Builder settings() {
    return PoolSettings.builder()
        .set(SCHEMES, List.of("all"))
        .parse(PUBLISH, "auto")
        .parse(GROUP, "g")
        .set(WINDOW, 6)
        .set(MIN_HISTORY, 3)
        .set(REVISABLE, 4)
        .set(RESOLUTION, 8)
        .set(LEVELS, List.of(0.5));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void anyInterleavingWithAnyCrashesGivesTheBacktestsResults(int seed) {
    Random random = new Random(seed);
    List<Event> events = Panels.messy(SERIES, 25, seed);
    Bench backtest = Bench.replay(settings(), events);
    Bench live = new Bench(settings());
    for (Event event : Panels.interleaved(events, random, new int[] {1, 4, 20, 1000}[seed % 4])) {
      live.send(event);
      switch (random.nextInt(100)) {
        case 0 -> live.restart(settings());
        case 1 -> live.evict();
        case 2 -> live.busy(10_000);
        default -> {}
      }
    }
    live.idle(10_000).idle(10_000);

    assertThat(live.json(Scores.class))
        .hasSizeGreaterThan(150)
        .isEqualTo(backtest.json(Scores.class));
    assertThat(live.json(Weights.class)).isEqualTo(backtest.json(Weights.class));
    assertThat(Jsons.lastRevisions(live.json(PooledForecast.class)))
        .containsAllEntriesOf(Jsons.lastRevisions(backtest.json(PooledForecast.class)));
  }

  @Test
  void thePapersSchemesScoreTheSameWithAGroupAsWithout() {
    List<Event> events = Panels.messy(SERIES, 30, 5);
    List<String> papers = List.of("equal", "static", "dynamic", "deepest", "quantile");
    Function<String, Map<String, JsonNode>> scores =
        group ->
            Jsons.lastRevisions(
                Bench.replay(
                        settings()
                            .set(SCHEMES, papers)
                            .parse(PUBLISH, "dynamic")
                            .set(GROUP, Optional.ofNullable(group)),
                        events)
                    .json(Scores.class));
    assertThat(scores.apply("g")).hasSizeGreaterThan(150).isEqualTo(scores.apply(null));
  }

  @Test
  void aForgottenMemberIsNeitherExpectedNorReportedSilent() {
    Bench bench =
        new Bench(PoolSettings.builder().parse(GROUP, "g").set(MEMBERS, List.of("m0", "m1")));
    List<Event> events =
        Panels.of(
            12,
            round ->
                round < 2 ? List.of(Normal.of(0, 1), Normal.of(1, 1)) : List.of(Normal.of(0, 1)),
            round -> new Value.Scalar(0));
    bench.send(events.subList(0, 16)).idle(10_000);
    assertThat(bench.last(Alert.class))
        .returns(AlertKind.MEMBER_SILENT, Alert::condition)
        .returns(true, Alert::raised);

    bench
        .send(new Forget(Events.SERIES, "m1", 0, Events.HERE))
        .evict()
        .send(events.subList(16, events.size()));

    assertThat(bench.last(PooledForecast.class))
        .returns("t11", pooled -> pooled.round().target())
        .returns(List.of(), PooledForecast::missing);
    assertThat(bench.finish().all(Alert.class))
        .filteredOn(alert -> alert.condition() == AlertKind.MEMBER_SILENT)
        .extracting(Alert::raised)
        .containsExactly(true, false);
  }
}
