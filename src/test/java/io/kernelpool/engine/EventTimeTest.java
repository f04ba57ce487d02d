package io.kernelpool.engine;

import static io.kernelpool.pool.Schemes.PUBLISH;
import static io.kernelpool.pool.Schemes.SCHEMES;
import static io.kernelpool.pool.round.PoolSettings.DRESS;
import static io.kernelpool.pool.round.PoolSettings.FALSE_ALARMS;
import static io.kernelpool.pool.round.PoolSettings.LEVELS;
import static io.kernelpool.pool.round.PoolSettings.MIN_HISTORY;
import static io.kernelpool.pool.round.PoolSettings.RESOLUTION;
import static io.kernelpool.pool.round.PoolSettings.REVISABLE;
import static io.kernelpool.pool.round.PoolSettings.WINDOW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.Alert;
import io.kernelpool.engine.result.PooledForecast;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.engine.result.Weights;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.support.Bench;
import io.kernelpool.support.EncodedStorage;
import io.kernelpool.support.Events;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Panels;
import io.kernelpool.support.Shared;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Seeded properties of the whole engine on a messy panel, with every scheme. */
class EventTimeTest {
  private static PoolSettings.Builder settings() {
    return PoolSettings.builder()
        .set(SCHEMES, List.of("all"))
        .parse(PUBLISH, "auto")
        .set(WINDOW, 6)
        .set(MIN_HISTORY, 3)
        .set(REVISABLE, 4)
        .set(RESOLUTION, 8)
        .set(LEVELS, List.of(0.5))
        .set(FALSE_ALARMS, 30.0);
  }

  private static List<JsonNode> calibrationAlerts(Bench bench) {
    return bench.json(Alert.class).stream()
        .filter(alert -> !alert.get("kind").asText().equals("disagreement"))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
  void anyInterleavingWithAnyCrashesGivesTheBacktestsResults(int seed) {
    Random random = new Random(seed * 7919L);
    List<Event> events = Panels.messy(Events.SERIES, 60, seed);
    Bench backtest = Bench.replay(settings(), events);
    assertThat(backtest.reasons()).contains(Reason.LATE);
    assertThat(calibrationAlerts(backtest)).isNotEmpty();

    Bench live = new Bench(settings(), new EncodedStorage());
    for (Event event : Panels.interleaved(events, random, new int[] {1, 4, 20, 1000}[seed % 4])) {
      live.send(event);
      switch (random.nextInt(60)) {
        case 0 -> live.restart(settings());
        case 1 -> live.evict();
        case 2 -> live.busy(10_000);
        case 3 -> live.idle(seed % 4 == 3 ? 0 : 400);
        default -> {}
      }
    }
    live.idle(10_000).idle(10_000);

    assertThat(live.json(Scores.class)).isEqualTo(backtest.json(Scores.class));
    assertThat(live.json(Weights.class)).isEqualTo(backtest.json(Weights.class));
    assertThat(calibrationAlerts(live)).isEqualTo(calibrationAlerts(backtest));
    // A round whose every forecast proves late may have been published before that was known.
    assertThat(Jsons.lastRevisions(live.json(PooledForecast.class)))
        .containsAllEntriesOf(Jsons.lastRevisions(backtest.json(PooledForecast.class)));
    assertThat(live.all(Rejected.class))
        .extracting(Rejected::message)
        .containsExactlyInAnyOrderElementsOf(
            backtest.all(Rejected.class).stream().map(Rejected::message).toList());
  }

  @Test
  void changingAnyLaterOutcomeChangesNoEarlierPoolAtAnyHorizon() {
    List<Event> events = Panels.messy(Events.SERIES, 30, 21);
    Map<String, JsonNode> original =
        Jsons.lastRevisions(
            Bench.replay(settings().set(DRESS, 3), events).json(PooledForecast.class));
    Set<Integer> horizonsAffectedLater = new HashSet<>();
    for (int at = 0; at < events.size(); at++) {
      if (events.get(at) instanceof Outcome outcome) {
        List<Event> changed = new ArrayList<>(events);
        changed.set(
            at,
            new Outcome(
                outcome.series(),
                outcome.target(),
                null,
                outcome.observedAt(),
                new Value.Scalar(17),
                Events.HERE));
        Jsons.lastRevisions(
                Bench.replay(settings().set(DRESS, 3), changed).json(PooledForecast.class))
            .forEach(
                (round, pooled) -> {
                  if (Instant.parse(pooled.get("issuedAt").asText()).toEpochMilli()
                      < outcome.observedAt()) {
                    assertThat(pooled).isEqualTo(original.get(round));
                  } else if (!pooled.equals(original.get(round))) {
                    horizonsAffectedLater.add(pooled.get("horizon").asInt());
                  }
                });
      }
    }
    assertThat(horizonsAffectedLater).containsExactlyInAnyOrder(1, 2, 5);
  }

  @Test
  void theRaggedPanelHasTheReferenceWeightsAndScores() {
    List<Event> events =
        Shared.jsonLines("cases/ragged-panel.events.jsonl").stream()
            .map(line -> (Event) Events.decode(line.toString()))
            .toList();
    Bench bench = Bench.replay(PoolSettings.builder().set(WINDOW, 20), events);
    Map<String, JsonNode> pooled = Jsons.lastRevisions(bench.json(PooledForecast.class));
    Map<String, JsonNode> scores = Jsons.lastRevisions(bench.json(Scores.class));
    List<JsonNode> expected = Shared.jsonLines("cases/ragged-panel.expected.jsonl");
    assertThat(scores).hasSameSizeAs(expected);
    for (JsonNode round : expected) {
      String id = Jsons.roundOf(round);
      round
          .get("members")
          .forEachEntry(
              (member, score) ->
                  assertThat(scores.get(id).get("members").get(member).get("score").asDouble())
                      .isCloseTo(score.asDouble(), within(1e-6)));
      round
          .get("schemes")
          .forEachEntry(
              (scheme, figures) -> {
                assertThat(Jsons.doubles(scores.get(id).get("schemes").get(scheme)))
                    .as(id + scheme)
                    .containsExactly(Jsons.doubles(figures), within(1e-6));
                assertThat(Jsons.doubles(pooled.get(id).get("weights").get(scheme)))
                    .as(id + scheme)
                    .containsExactly(Jsons.doubles(round.get("weights").get(scheme)), within(1e-3));
              });
    }
  }
}
