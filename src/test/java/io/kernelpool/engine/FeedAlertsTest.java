package io.kernelpool.engine;

import static io.kernelpool.pool.Schemes.SCHEMES;
import static io.kernelpool.pool.round.PoolSettings.FALSE_ALARMS;
import static io.kernelpool.pool.round.PoolSettings.RESOLUTION;
import static io.kernelpool.pool.round.PoolSettings.RISK;
import static io.kernelpool.price.calendar.PriceSettings.BAR;
import static io.kernelpool.price.calendar.PriceSettings.CLOSED;
import static io.kernelpool.price.calendar.PriceSettings.FORECASTERS;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Forget;
import io.kernelpool.core.input.Tick;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.Alert;
import io.kernelpool.engine.result.PooledForecast;
import io.kernelpool.pool.monitor.Severity;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.support.Bench;
import io.kernelpool.support.Events;
import io.kernelpool.support.Panels;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A price each minute from a Thursday on, in bars of a minute. */
class FeedAlertsTest {
  private static final long MINUTE = 60_000;
  private static final long START = Instant.parse("2025-10-23T00:00:00Z").toEpochMilli();

  private static PoolSettings.Builder settings() {
    return PoolSettings.builder()
        .parse(BAR, "1m")
        .parse(FORECASTERS, "volatility")
        .parse(SCHEMES, "auto")
        .parse(RISK, "0.99")
        .parse(RESOLUTION, "1");
  }

  private static List<Tick> walk(int minutes) {
    Random random = new Random(1);
    List<Tick> ticks = new ArrayList<>();
    double rate = 1;
    for (int minute = 0; minute < minutes; minute++) {
      rate *= Math.exp(random.nextGaussian() / 10_000);
      ticks.add(at(minute, rate));
    }
    return ticks;
  }

  private static Tick at(long minute, double rate) {
    return new Tick(Events.SERIES, START + minute * MINUTE, rate, false, Events.HERE);
  }

  private static List<JsonNode> stale(Bench bench) {
    return Lists.filter(
        bench.json(Alert.class), alert -> alert.get("kind").asText().equals("feed-stale"));
  }

  private static List<String> brief(List<JsonNode> alerts) {
    return Lists.map(
        alerts,
        alert ->
            alert.get("state").asText()
                + " "
                + alert.get("at").asText().substring(11, 16)
                + " "
                + alert.get("severity").asText());
  }

  @Test
  void frozenQuotesRaiseItAndTheValueAtRiskHolds() {
    List<Tick> ticks = walk(400);
    IntStream.range(240, 360)
        .forEach(minute -> ticks.set(minute, at(minute, ticks.get(239).price())));
    Bench bench = Bench.replay(settings(), ticks);
    assertThat(brief(stale(bench))).containsExactly("raised 04:15 action", "cleared 06:01 action");
    List<Double> risks =
        bench.all(PooledForecast.class).stream()
            .map(each -> each.risk().get(0).lowerQuantile())
            .toList();
    assertThat(risks.subList(220, 340))
        .allSatisfy(risk -> assertThat(risk / risks.get(219)).isBetween(0.67, 1.5));
  }

  @Test
  void pricesThatStopRaiseItByTheClockWithTheBacktestsRecordsEvenAcrossARestart() {
    List<Tick> ticks = walk(400);
    Bench live =
        new Bench(settings())
            .busy(START + 240 * MINUTE)
            .send(ticks.subList(0, 240))
            .idle(MINUTE)
            .restart(settings());
    assertThat(stale(live.idle(14 * MINUTE))).isEmpty();
    assertThat(stale(live.busy(60 * MINUTE))).as("a backlog may hold the prices").isEmpty();
    assertThat(brief(stale(live.idle(0)))).containsExactly("raised 04:15 action");
    live.send(ticks.subList(360, 400)).finish();
    ticks.subList(240, 360).clear();
    assertThat(stale(live)).hasSize(2).isEqualTo(stale(Bench.replay(settings(), ticks)));
  }

  @Test
  void forgettingTheSeriesClearsIt() {
    Bench bench =
        new Bench(settings())
            .busy(START + 60 * MINUTE)
            .send(walk(60))
            .idle(MINUTE)
            .idle(60 * MINUTE);
    bench.send(new Forget(Events.SERIES, null, 0, Events.HERE));
    assertThat(stale(bench))
        .extracting(alert -> alert.get("state").asText())
        .containsExactly("raised", "cleared");
  }

  @Test
  void theWeeklyClosureIsNoSilenceAndItsFirstOpeningIsWider() {
    List<Tick> ticks = new ArrayList<>(walk(120));
    ticks.add(at(120 + 48 * 60, 1.001));
    Bench bench = Bench.replay(settings().parse(CLOSED, "Thu 02:00-Sat 02:00"), ticks);
    assertThat(stale(bench)).isEmpty();
    List<PooledForecast> pools = bench.all(PooledForecast.class);
    assertThat(
            pools.get(pools.size() - 2).risk().get(0).lowerQuantile()
                / pools.get(pools.size() - 3).risk().get(0).lowerQuantile())
        .isBetween(7.0, 20.0);
  }

  @Test
  void aBreakAtTheSameHourEachDayIsUsualFromTheSecondOn() {
    List<Tick> ticks =
        Lists.filter(walk(4 * 1440), tick -> tick.time() % (1440 * MINUTE) < 120 * MINUTE);
    assertThat(brief(stale(Bench.replay(settings(), ticks))))
        .containsExactly("raised 02:15 action", "cleared 00:01 action");
  }

  /** The desk's own member is the pool, and the truth's spread changes by a factor at bar 300. */
  @ParameterizedTest
  @CsvSource({"2, overconfident", "0.5, underconfident"})
  void underTheBudgetInTimeALapseOfSpreadIsCaughtWithinTwoHundredBars(double factor, String kind) {
    for (int seed = 0; seed < 10; seed++) {
      Random random = new Random(seed);
      List<Event> events =
          Panels.of(
              500,
              round -> List.of(Normal.of(0, 1)),
              round -> new Value.Scalar((round < 300 ? 1 : factor) * random.nextGaussian()));
      assertThat(Bench.replay(PoolSettings.builder().parse(BAR, "1m"), events).all(Alert.class))
          .filteredOn(alert -> alert.severity() == Severity.ACTION)
          .first()
          .satisfies(
              alert -> assertThat(alert.at()).isGreaterThan(3_000_000),
              alert -> assertThat(alert.condition().code()).isEqualTo(kind));
    }
  }

  @Test
  void withBarsACalibratedMonthRaisesAtMostOneAlertThatCallsForAction() {
    Random random = new Random(1);
    List<Event> events =
        Panels.of(
            30 * 24 * 6,
            round -> List.of(Normal.of(0, 1)),
            round -> new Value.Scalar(random.nextGaussian()));
    ToLongFunction<String> actions =
        bar ->
            Bench.replay(
                    PoolSettings.builder()
                        .parse(BAR, bar)
                        .parse(FALSE_ALARMS, "5")
                        .parse(SCHEMES, "equal"),
                    events)
                .all(Alert.class)
                .stream()
                .filter(alert -> alert.raised() && alert.severity() == Severity.ACTION)
                .count();
    assertThat(actions.applyAsLong("10m")).isLessThanOrEqualTo(1);
    assertThat(actions.applyAsLong("none")).isGreaterThan(5);
  }
}
