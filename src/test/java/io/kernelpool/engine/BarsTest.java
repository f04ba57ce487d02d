package io.kernelpool.engine;

import static io.kernelpool.pool.round.PoolSettings.MEMBERS;
import static io.kernelpool.pool.round.PoolSettings.RISK;
import static io.kernelpool.price.calendar.PriceSettings.BAR;
import static io.kernelpool.price.calendar.PriceSettings.CLOSED;
import static io.kernelpool.price.calendar.PriceSettings.DAY_START;
import static io.kernelpool.price.calendar.PriceSettings.HORIZONS;
import static io.kernelpool.price.calendar.PriceSettings.ZONE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Forget;
import io.kernelpool.core.input.Tick;
import io.kernelpool.engine.result.PooledForecast;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.support.Bench;
import io.kernelpool.support.Events;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Prices are given as 100 × their logarithm, so that a return is a plain difference. */
class BarsTest {
  private static final String WEEKEND = "Fri 17:00-Sun 17:00";

  private static PoolSettings.Builder settings(UnaryOperator<PoolSettings.Builder> prices) {
    PoolSettings.Builder settings = PoolSettings.builder().set(MEMBERS, List.of("window-1"));
    prices.apply(settings.set(BAR, Optional.of(Duration.ofHours(1))));
    return settings;
  }

  private static Bench bench(UnaryOperator<PoolSettings.Builder> prices) {
    return new Bench(settings(prices)).windows(1);
  }

  /** A time of day alone is on the first day of the bench's clock. */
  private static long time(String text) {
    return Instant.parse((text.length() == 5 ? "1970-01-01T" : "") + text + ":00Z").toEpochMilli();
  }

  private static Tick at(String time, double level) {
    return new Tick(Events.SERIES, time(time), Math.exp(level / 100), false, Events.HERE);
  }

  private static String brief(JsonNode time) {
    return time.asText().replace("1970-01-01T", "").replace(":00Z", "");
  }

  private static List<String> scored(Bench bench) {
    return bench.json(Scores.class).stream()
        .map(
            scores ->
                String.format(
                    Locale.ROOT,
                    "%s h%s = %.0f at %s",
                    brief(scores.get("target")),
                    scores.get("horizon"),
                    scores.get("value").asDouble(),
                    brief(scores.get("observedAt"))))
        .toList();
  }

  private static List<String> published(Bench bench) {
    return bench.json(PooledForecast.class).stream()
        .map(
            pooled ->
                brief(pooled.get("target"))
                    + " h"
                    + pooled.get("horizon")
                    + " at "
                    + brief(pooled.get("issuedAt")))
        .toList();
  }

  @Test
  void aBarClosesAtItsLastPriceAndOfTwoAtOneTimeTheLaterCounts() {
    Bench bench = bench(prices -> prices).send(at("01:10", 1), at("02:00", 9), at("02:59", 2));
    bench.send(at("03:00", 50), at("03:30", 60), at("03:30", 7));
    assertThat(scored(bench)).isEmpty();
    bench.send(at("04:00", 0));
    assertThat(scored(bench)).containsExactly("03:00 h1 = 5 at 04:00");
    assertThat(published(bench)).containsExactly("03:00 h1 at 03:00", "04:00 h1 at 04:00");
    assertThat(bench.reasons()).isEmpty();
  }

  @Test
  void aGapDropsItsRoundsInSilenceAndTheNextReturnBridgesIt() {
    Bench bench = bench(prices -> prices).send(at("01:00", 1), at("02:00", 3), at("06:20", 10));
    // The next price shows that the gap is no wrong time.
    bench.send(at("06:30", 10));
    assertThat(published(bench)).containsExactly("03:00 h1 at 03:00", "06:00 h1 at 06:00");
    assertThat(bench.last(PooledForecast.class).summary().mean()[0]).isCloseTo(2, within(1e-9));
    bench.send(at("07:00", 11), at("1975-01-01T00:00", 12)).finish();
    assertThat(scored(bench))
        .startsWith("06:00 h1 = 7 at 07:00", "07:00 h1 = 1 at 08:00")
        .hasSize(3);
    assertThat(bench.reasons()).isEmpty();
  }

  @Test
  void aLongerHorizonIsTheWholeReturnAndCountsEmptyBars() {
    Bench bench = bench(prices -> prices.set(HORIZONS, List.of(3)));
    for (int hour : List.of(1, 2, 3, 4, 5, 7, 8, 9)) {
      bench.send(at("0" + hour + ":00", hour * hour));
    }
    assertThat(scored(bench.finish()))
        .containsExactly(
            "07:00 h3 = 33 at 08:00", "08:00 h3 = 39 at 09:00", "09:00 h3 = 56 at 10:00");
  }

  @Test
  void horizonsSkipTheWeekendAndPricesDuringItAreIgnored() {
    Bench bench =
        bench(
            prices ->
                prices
                    .parse(ZONE, "America/New_York")
                    .parse(CLOSED, WEEKEND)
                    .set(HORIZONS, List.of(1, 2)));
    bench.send(at("2025-10-31T17:00", 0), at("2025-10-31T18:00", 0), at("2025-10-31T19:00", 1));
    bench.send(at("2025-10-31T20:30", 3), at("2025-11-01T12:00", 99), at("2025-11-02T21:30", 99));
    assertThat(published(bench))
        .endsWith(
            "2025-11-02T22:00 h1 at 2025-10-31T21:00", "2025-11-02T23:00 h2 at 2025-10-31T21:00");
    assertThat(scored(bench.send(at("2025-11-02T22:05", 7)).finish()))
        .contains(
            "2025-11-02T22:00 h1 = 4 at 2025-11-02T23:00",
            "2025-11-02T22:00 h2 = 6 at 2025-11-02T23:00");
    assertThat(bench.reasons()).isEmpty();
  }

  /** The third price of each is the last minute of a day of 23 hours, and of one of 25. */
  @ParameterizedTest
  @CsvSource({
    "2025-03-07T12:00, 2025-03-08T21:59, 2025-03-09T20:59, 2025-03-08T22:00, 2025-03-09T21:00",
    "2025-10-31T12:00, 2025-11-01T20:59, 2025-11-02T21:59, 2025-11-01T21:00, 2025-11-02T22:00"
  })
  void aDayEndsAtTheLocalCloseWhenTheClocksChange(
      String first, String second, String third, String start, String end) {
    Bench bench =
        bench(
            prices ->
                prices
                    .set(BAR, Optional.of(Duration.ofDays(1)))
                    .parse(ZONE, "America/New_York")
                    .parse(DAY_START, "17:00"));
    bench.send(at(first, 0), at(second, 1), at(third, 4), at(end, 50));
    assertThat(scored(bench)).containsExactly(start + " h1 = 3 at " + end);
  }

  @Test
  void theClockClosesABarAfterGraceButNotDuringABacklogNorForTimeOutOfService() {
    Bench bench = bench(prices -> prices).send(at("01:00", 0), at("02:00", 1), at("03:00", 3));
    assertThat(scored(bench.idle(time("04:00") + 4999))).isEmpty();
    assertThat(scored(bench.busy(60_000))).isEmpty();
    assertThat(scored(bench.restart(settings(prices -> prices)).idle(4999))).isEmpty();
    assertThat(scored(bench.idle(1))).containsExactly("03:00 h1 = 2 at 04:00");
    assertThat(published(bench)).endsWith("04:00 h1 at 04:00");

    bench.send(at("03:30", 9), at("04:10", 6), at("05:00", 0));
    assertThat(bench.last(Rejected.class).reason()).isEqualTo(Reason.LATE);
    assertThat(bench.last(Rejected.class).message())
        .startsWith("at: falls in a bar that has closed");
    assertThat(scored(bench)).endsWith("04:00 h1 = 3 at 05:00");
  }

  @Test
  void oldPricesThatAreSentSlowlyKeepTheirBarOpen() {
    Bench bench = bench(prices -> prices).idle(time("23:00")).send(at("01:00", 0), at("02:00", 1));
    bench.send(at("03:00", 2)).idle(4000).send(at("03:10", 3)).idle(4000).send(at("03:20", 5));
    assertThat(scored(bench.idle(5000))).containsExactly("03:00 h1 = 4 at 04:00");
  }

  @Test
  void aPriceOutOfOrderIsLateARepeatIsNothingAndTheFeedCarriesOn() {
    Bench bench = bench(prices -> prices).send(at("01:00", 0), at("02:00", 1), at("03:30", 3));
    bench.send(at("03:30", 3), at("03:20", 99), at("02:30", 99), at("04:00", 0));
    assertThat(bench.all(Rejected.class))
        .hasSize(2)
        .allMatch(
            late -> late.reason() == Reason.LATE && late.message().startsWith("at: is before"));
    assertThat(scored(bench)).containsExactly("03:00 h1 = 2 at 04:00");
  }

  @Test
  void withNoBarsALiveTargetIsNamedAfterTheLastPriceAtEveryHorizon() {
    Bench bench = bench(prices -> prices.parse(BAR, "none").set(HORIZONS, List.of(1, 2)));
    bench.send(at("01:00", 0), at("01:07", 1), at("01:09", 3), at("02:00", 6), at("02:01", 10));
    assertThat(scored(bench))
        .containsExactlyInAnyOrder(
            "after:01:07 h1 = 2 at 01:09",
            "after:01:09 h1 = 3 at 02:00",
            "after:02:00 h1 = 4 at 02:01",
            "after:01:09 h2 = 7 at 02:01");
  }

  @Test
  void aBarThatFollowsADroppedGapIsNotScored() {
    Bench bench = bench(prices -> prices).send(at("01:00", 0), at("02:00", 1));
    bench.send(at("03:00", 40).followingGap(), at("03:30", 50), at("04:00", 53));
    assertThat(scored(bench.finish())).containsExactly("04:00 h1 = 3 at 05:00");
  }

  @Test
  void aPooledRecordHasItsQuantilesAsRatesAndItsRisk() {
    Bench bench = new Bench(settings(prices -> prices).set(RISK, List.of(0.9))).windows(1, 2);
    bench.send(at("01:00", 10), at("02:00", 8), at("03:00", 13), at("04:00", 0));
    JsonNode pooled = bench.json(PooledForecast.class).get(0);
    assertThat(pooled.at("/price/last").asDouble()).isEqualTo(Math.exp(0.13));
    assertThat(pooled.at("/price/levels")).isEqualTo(pooled.at("/quantiles/levels"));
    assertThat(pooled.at("/price/values/0").asDouble()).isCloseTo(Math.exp(0.11), within(1e-12));
    assertThat(pooled.at("/risk/0/lowerShortfall").asDouble()).isCloseTo(-2, within(1e-9));
    assertThat(pooled.at("/risk/0/upperQuantile").asDouble()).isCloseTo(5, within(1e-9));
  }

  @Test
  void anotherLengthOfBarStartsTheMembersAfresh() {
    Bench bench = bench(prices -> prices).send(at("01:00", 0), at("02:00", 1), at("03:00", 2));
    bench.restart(settings(prices -> prices.set(BAR, Optional.of(Duration.ofMinutes(10)))));
    bench.send(at("04:00", 5), at("04:10", 9), at("04:20", 0));
    assertThat(scored(bench)).containsExactly("04:10 h1 = 4 at 04:20");
    assertThat(bench.reasons()).isEmpty();
  }

  @Test
  void aForecastForABarThatHasClosedIsLate() {
    Bench bench = bench(prices -> prices).send(at("01:00", 0), at("02:00", 1));
    bench.send(
        new Forecast(
            Events.SERIES, "1970-01-01T01:00:00Z", 1, "m", 0, true, Normal.of(0, 1), Events.HERE));
    assertThat(bench.reasons()).containsExactly(Reason.LATE);
  }

  @Test
  void aForgottenSeriesLosesItsOpenBar() {
    Bench bench = bench(prices -> prices).send(at("05:00", 0), at("06:00", 1), at("07:00", 2));
    bench.send(new Forget(Events.SERIES, null, 0, Events.HERE)).idle(time("09:00")).evict();
    bench.send(at("01:00", 0), at("02:00", 1), at("03:00", 4));
    assertThat(scored(bench.finish())).containsExactly("03:00 h1 = 3 at 04:00");
  }
}
