package io.kernelpool.engine;

import static io.kernelpool.pool.Schemes.PUBLISH;
import static io.kernelpool.pool.Schemes.SCHEMES;
import static io.kernelpool.pool.round.PoolSettings.GRACE;
import static io.kernelpool.pool.round.PoolSettings.GROUP;
import static io.kernelpool.pool.round.PoolSettings.MEMBERS;
import static io.kernelpool.pool.round.PoolSettings.MIN_HISTORY;
import static io.kernelpool.pool.round.PoolSettings.RISK;
import static io.kernelpool.price.calendar.PriceSettings.BAR;
import static io.kernelpool.price.calendar.PriceSettings.FORECASTERS;
import static io.kernelpool.price.calendar.PriceSettings.HORIZONS;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.input.Input;
import io.kernelpool.engine.result.PooledForecast;
import io.kernelpool.engine.result.Result;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.support.Bench;
import io.kernelpool.support.Desk;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Prices and a desk's own forecasts give a backtest's results, whichever runs ahead. */
class DeskInterleavingTest {
  private static PoolSettings.Builder settings(String forecasters, boolean grouped) {
    PoolSettings.Builder settings =
        PoolSettings.builder()
            .set(SCHEMES, List.of("equal", "dynamic", "online"))
            .set(MIN_HISTORY, 3)
            .set(
                MEMBERS,
                forecasters.equals("none")
                    ? List.of(Desk.MEMBER)
                    : List.of(Desk.MEMBER, "window-5"))
            .set(RISK, List.of(0.95));
    settings
        .set(BAR, Optional.of(Duration.ofMinutes(1)))
        .set(HORIZONS, List.of(1, 3))
        .parse(FORECASTERS, forecasters);
    return grouped ? settings.parse(GROUP, "majors").parse(PUBLISH, "auto") : settings;
  }

  /** Each round's last record of a kind. */
  private static Map<String, JsonNode> last(Bench bench, Class<? extends Result> kind) {
    Map<String, JsonNode> byRound = new TreeMap<>();
    for (JsonNode record : bench.json(kind)) {
      ((ObjectNode) record).remove("revision");
      byRound.put(
          record.get("series") + " " + record.get("target") + record.get("horizon"), record);
    }
    return byRound;
  }

  private static void assertSame(Bench live, Bench backtest) {
    assertThat(live.reasons()).isEmpty();
    assertThat(backtest.reasons()).isEmpty();
    for (Class<? extends Result> kind : List.of(Scores.class, PooledForecast.class)) {
      Map<String, JsonNode> actual = last(live, kind);
      Map<String, JsonNode> expected = last(backtest, kind);
      assertThat(actual.keySet()).hasSizeGreaterThan(50).isEqualTo(expected.keySet());
      actual.forEach(
          (round, record) -> assertThat(record).as(round).isEqualTo(expected.get(round)));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "all, false, 0", "all, false, 0.6", "all, false, 1",
    "none, false, 0", "none, false, 0.6", "none, false, 1",
    "all, true, 0", "all, true, 0.6", "all, true, 1"
  })
  void anyInterleavingWithRestartsGivesTheBacktestsResults(
      String forecasters, boolean grouped, double pricesFirst) {
    Desk desk = Desk.of(grouped ? 40 : 70, forecasters.length(), "EUR/USD", "USD/CAD");
    PoolSettings.Builder settings = settings(forecasters, grouped);
    Bench live = new Bench(settings).windows(5);
    Deque<Input> prices = new ArrayDeque<>(desk.prices());
    Deque<Input> forecasts = new ArrayDeque<>(desk.forecasts());
    Random random = new Random(7);
    while (!prices.isEmpty() || !forecasts.isEmpty()) {
      boolean price =
          forecasts.isEmpty() || (!prices.isEmpty() && random.nextDouble() < pricesFirst);
      live.send((price ? prices : forecasts).remove());
      switch (random.nextInt(40)) {
        case 0 -> live.restart(settings);
        case 1 -> live.evict();
        case 2, 3, 4 -> live.busy(10_000);
        default -> {}
      }
    }
    assertSame(live.finish(), new Bench(settings).windows(5).replay(desk.inTimeOrder()));
  }

  @Test
  void barsThatTheClockClosesInAGroupGiveTheBacktestsResults() {
    Desk desk = Desk.of(40, 3, "EUR/USD", "USD/CAD");
    PoolSettings.Builder settings = settings("all", true).set(GRACE, Duration.ofSeconds(7));
    Bench live = new Bench(settings).windows(5);
    long now = 0;
    for (Input input : desk.inTimeOrder()) {
      live.idle(input.time() - now).send(input);
      now = input.time();
    }
    assertSame(live.finish(), new Bench(settings).windows(5).replay(desk.inTimeOrder()));
  }

  @Test
  void aSilentDeskHoldsABarForGraceAndNoLonger() {
    Desk desk = Desk.of(200, 1, "USD/CAD");
    Bench live = new Bench(settings("all", false)).windows(5).send(desk.prices());
    assertThat(live.idle(4999).results()).isEmpty();
    assertThat(live.idle(1).idle(0).all(Scores.class)).hasSizeGreaterThan(200);
    assertThat(live.last(PooledForecast.class).missing()).containsExactly(Desk.MEMBER);
    assertThat(live.send(desk.forecasts().get(100)).reasons()).containsExactly(Reason.LATE);
  }

  @Test
  void withNoBuiltInMemberBarsWaitForTheDeskHoweverLongItTakes() {
    Desk desk = Desk.of(70, 2, "USD/CAD");
    PoolSettings.Builder settings = settings("none", false);
    Bench live =
        new Bench(settings).send(desk.prices()).idle(Desk.START + 100 * Desk.MINUTE).idle(60_000);
    assertSame(live.send(desk.forecasts()).finish(), Bench.replay(settings, desk.inTimeOrder()));
    assertThat(
            last(live, Scores.class).keySet().stream()
                .skip(3)
                .map(last(live, PooledForecast.class)::get))
        .allMatch(pooled -> pooled.has("price"));
  }
}
