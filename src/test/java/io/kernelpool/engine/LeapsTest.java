package io.kernelpool.engine;

import static io.kernelpool.pool.Schemes.SCHEMES;
import static io.kernelpool.pool.round.PoolSettings.GROUP;
import static io.kernelpool.pool.round.PoolSettings.MIN_HISTORY;
import static io.kernelpool.price.calendar.PriceSettings.BAR;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Forget;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.InputKind;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.input.Tick;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.PooledForecast;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.support.Bench;
import io.kernelpool.support.Events;
import io.kernelpool.wire.json.Json;
import io.kernelpool.wire.json.ResultRecords;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** One event with a wrong time, among events an hour apart. */
class LeapsTest {
  private static final long HOUR = Duration.ofHours(1).toMillis();
  private static final long YEAR = Duration.ofDays(365).toMillis();

  private static Bench bench(long now) {
    return new Bench(
            PoolSettings.builder()
                .parse(BAR, "1h")
                .parse(GROUP, "g")
                .parse(SCHEMES, "all")
                .parse(MIN_HISTORY, "2"))
        .windows(2)
        .busy(now);
  }

  private static Input input(InputKind kind, String series, int round, long shift) {
    long time = round * HOUR + shift;
    return switch (kind) {
      case FORECASTS ->
          new Forecast(
              series, "t" + round, 1, "m", time, true, Normal.of(Math.sin(round), 1), Events.HERE);
      case OUTCOMES ->
          new Outcome(
              series,
              "t" + (round - 1),
              null,
              time,
              new Value.Scalar(Math.cos(round)),
              Events.HERE);
      case RATES -> new Tick(series, time, 2 + Math.sin(round), false, Events.HERE);
    };
  }

  /** Two series of one group. Forecasts and outcomes come together, and prices alone. */
  private static List<Input> rounds(InputKind kind, int from, int to) {
    List<InputKind> kinds =
        kind == InputKind.RATES ? List.of(kind) : List.of(InputKind.OUTCOMES, InputKind.FORECASTS);
    return IntStream.range(from, to)
        .boxed()
        .flatMap(
            round ->
                kinds.stream()
                    .flatMap(
                        each -> Stream.of("a", "b").map(series -> input(each, series, round, 0))))
        .toList();
  }

  private static void assertOnlyTheLeapIsRejected(
      Bench bench, InputKind kind, Input leap, Bench clean) {
    assertThat(bench.all(Rejected.class))
        .singleElement()
        .satisfies(
            rejected -> {
              assertThat(rejected.reason()).isEqualTo(Reason.INVALID);
              assertThat(rejected.message()).startsWith(kind.timeField()).contains("leaps ahead");
              assertThat(ResultRecords.text(rejected.payload()))
                  .isEqualTo(new String(Json.of(leap), UTF_8));
            });
    assertThat(bench.json(Scores.class))
        .hasSizeGreaterThan(20)
        .containsExactlyInAnyOrderElementsOf(clean.json(Scores.class));
  }

  @ParameterizedTest
  @EnumSource(InputKind.class)
  void inAHistoryTheLeapAloneIsRejectedEvenAcrossARestartAndARepeat(InputKind kind) {
    Input leap = input(kind, "a", 9, 7 * HOUR);
    Bench bench = bench(YEAR).send(rounds(kind, 0, 10)).send(leap).windows(2).send(leap);
    assertOnlyTheLeapIsRejected(
        bench.send(rounds(kind, 10, 20)).finish(),
        kind,
        leap,
        bench(YEAR).send(rounds(kind, 0, 20)).finish());
  }

  @ParameterizedTest
  @EnumSource(InputKind.class)
  void liveItWaitsBeyondItsGraceForAsLongAsItIsAheadOfTheClock(InputKind kind) {
    Input leap = input(kind, "a", 9, 4 * HOUR);
    Bench bench = bench(0);
    for (int round = 0; round < 20; round++) {
      bench.send(rounds(kind, round, round + 1)).send(round == 9 ? List.of(leap) : List.of());
      bench.idle(HOUR / 2).idle(HOUR / 2);
    }
    assertOnlyTheLeapIsRejected(
        bench.finish(), kind, leap, bench(YEAR).send(rounds(kind, 0, 20)).finish());
  }

  @ParameterizedTest
  @EnumSource(InputKind.class)
  void aFeedThatResumesAfterAGapOrIsAlwaysAheadGivesTheBacktestsResults(InputKind kind) {
    List<Input> inputs =
        Stream.concat(rounds(kind, 2, 8).stream(), rounds(kind, 18, 24).stream()).toList();
    List<JsonNode> expected = bench(0).replay(inputs).json(Scores.class);
    for (long now : new long[] {0, YEAR}) {
      Bench bench = bench(now).send(inputs).finish();
      assertThat(bench.reasons()).isEmpty();
      assertThat(bench.json(Scores.class)).isNotEmpty().isEqualTo(expected);
    }
  }

  @Test
  void theLastInputAfterAGapCountsOnceNothingHasDeniedIt() {
    Bench bench =
        bench(YEAR)
            .send(rounds(InputKind.FORECASTS, 0, 10))
            .send(input(InputKind.FORECASTS, "a", 99, 0));
    assertThat(bench.idle(4000).all(PooledForecast.class))
        .noneMatch(each -> each.round().target().equals("t99"));
    assertThat(bench.idle(1000).all(PooledForecast.class))
        .anyMatch(each -> each.round().target().equals("t99"));
  }

  @Test
  void aStragglerForAnOpenRoundDoesNotCondemnTheFirstForecastAfterAGap() {
    Bench bench =
        bench(YEAR)
            .send(rounds(InputKind.FORECASTS, 0, 10))
            .send(input(InputKind.FORECASTS, "a", 99, 0));
    for (String member : List.of("x", "y")) {
      bench.send(
          new Forecast(
              "a",
              "t9",
              1,
              member,
              9 * HOUR + member.charAt(0),
              true,
              Normal.of(0, 1),
              Events.HERE));
    }
    assertThat(bench.idle(5000).reasons()).isEmpty();
  }

  @Test
  void aFirstPriceThatIsAheadOfTheClockIsRejectedToo() {
    Input leap = input(InputKind.RATES, "a", 40, 0);
    assertOnlyTheLeapIsRejected(
        bench(20 * HOUR).send(leap).send(rounds(InputKind.RATES, 0, 20)).finish(),
        InputKind.RATES,
        leap,
        bench(YEAR).send(rounds(InputKind.RATES, 0, 20)).finish());
  }

  @Test
  void aSecondLeapIsCaughtWhileTheFirstWaitsThoughTheProducersClockIsASecondFast() {
    Bench bench = bench(0);
    for (int round = 0; round < 20; round++) {
      bench.send(
          input(InputKind.RATES, "a", round, 1000), input(InputKind.RATES, "a", round, 1001));
      if (round == 8 || round == 9) {
        bench.send(input(InputKind.RATES, "a", round, round == 8 ? 20 * HOUR : 5 * HOUR));
      }
      bench.idle(HOUR / 2).idle(HOUR / 2);
    }
    assertThat(bench.reasons()).containsExactly(Reason.INVALID, Reason.INVALID);
  }

  @Test
  void aForgottenMembersLeapDoesNotBringItBack() {
    Bench bench =
        bench(9 * HOUR)
            .send(rounds(InputKind.FORECASTS, 0, 10))
            .send(input(InputKind.FORECASTS, "a", 15, 0));
    bench.send(new Forget("a", "m", 0, Events.HERE)).idle(10 * HOUR).finish();
    assertThat(bench.all(PooledForecast.class))
        .isNotEmpty()
        .noneMatch(each -> each.round().target().equals("t15"));
  }
}
