package io.kernelpool.engine;

import static io.kernelpool.pool.Schemes.PUBLISH;
import static io.kernelpool.pool.Schemes.SCHEMES;
import static io.kernelpool.pool.round.PoolSettings.CATEGORIES;
import static io.kernelpool.pool.round.PoolSettings.DRESS;
import static io.kernelpool.pool.round.PoolSettings.MIN_HISTORY;
import static io.kernelpool.pool.round.PoolSettings.RESOLUTION;
import static io.kernelpool.pool.round.PoolSettings.SCORE;
import static io.kernelpool.pool.round.PoolSettings.THRESHOLDS;
import static io.kernelpool.pool.round.PoolSettings.WINDOW;
import static io.kernelpool.support.Events.distribution;
import static io.kernelpool.support.Events.forecast;
import static io.kernelpool.support.Events.outcome;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.Quantiles;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.distribution.StudentT;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.math.Range;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.PooledForecast;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.support.Bench;
import io.kernelpool.support.Events;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Panels;
import io.kernelpool.support.RandomForecasts;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Kinds of forecast that trip other tools up. */
class AwkwardInputTest {
  private static Bench oneRound(
      PoolSettings.Builder settings, String outcome, String... distributions) {
    return Bench.replay(
        settings,
        Panels.of(
            1,
            round -> Arrays.stream(distributions).map(Events::distribution).toList(),
            round -> Events.value(outcome)));
  }

  private static double scoreOf(Bench bench) {
    return bench.last(Scores.class).members().get("m0").score();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'type':'sample','values':[1]}                                   | 3   | 2
          {'type':'normal','mean':1,'sd':0}                                | 3   | 2
          {'type':'student-t','df':3,'location':1,'scale':0}               | 3   | 2
          {'type':'quantiles','levels':[0.5],'values':[1]}                 | 3   | 2
          {'type':'sample','values':[0,1]}                                 | 0   | 0.25
          {'type':'sample','values':[0,1],'weights':[1e308,1e308]}         | 0   | 0.25
          {'type':'quantiles','levels':[1,0],'values':[6,0]}               | 3   | 0.5
          {'type':'categorical','probabilities':{'a':0.49,'b':0.49}}       | 'a' | 0.25
          {'type':'categorical','probabilities':{'a':0.5,'b':0.5}}         | 'c' | 0.75
          """)
  void degenerateForecastsHaveTheirPlainScores(String distribution, String outcome, double score) {
    assertThat(scoreOf(oneRound(PoolSettings.builder(), outcome, distribution)))
        .isCloseTo(score, within(1e-12));
  }

  @Test
  void aHundredThousandDrawsAreScoredExactly() {
    Sample even =
        Sample.of(IntStream.range(0, 100_000).mapToDouble(k -> (k + 0.5) / 100_000).toArray());
    assertThat(
            scoreOf(
                Bench.replay(
                    PoolSettings.builder(),
                    List.of(forecast("t", "m0", 0, even), outcome("t", 1, 0.5)))))
        .isCloseTo(1.0 / 12, within(1e-9));
  }

  @Test
  void theRankedProbabilityScoreTakesItsOrderFromTheSettings() {
    PoolSettings.Builder settings =
        PoolSettings.builder().parse(SCORE, "rps").set(CATEGORIES, List.of("z", "m", "a"));
    assertThat(
            scoreOf(
                oneRound(
                    settings,
                    "'a'",
                    "{'type':'categorical','probabilities':{'a':0.1,'z':0.8,'m':0.1}}")))
        .isCloseTo(1.45, within(1e-12));
    assertThat(
            oneRound(settings, "'q'", "{'type':'categorical','probabilities':{'a':1}}").reasons())
        .containsExactly(Reason.MISMATCH);
  }

  @Test
  void crossingQuantilesAreSortedWithANote() {
    String levels = "{'type':'quantiles','levels':[0.2,0.4,0.6,0.8],'values':";
    Bench crossed = oneRound(PoolSettings.builder(), "5", levels + "[4,8,7,9]}");
    Bench sorted = oneRound(PoolSettings.builder(), "5", levels + "[4,7,8,9]}");
    assertThat(scoreOf(crossed)).isEqualTo(scoreOf(sorted));
    assertThat(crossed.last(PooledForecast.class).notes())
        .singleElement()
        .asString()
        .contains("m0", "sorted");
    assertThat(sorted.last(PooledForecast.class).notes()).isEmpty();
  }

  @Test
  void quantilesAtTheEndsAndInRunsMakeLimitsAndPointMasses() {
    String counts =
        "{'type':'quantiles','levels':[0.01,0.1,0.35000000000000003,0.9,0.99],'values':[0,0,0,5,9]}";
    String bounded = "{'type':'quantiles','levels':[0,0.5,1],'values':[0,2,7]}";
    assertThat(((ScalarDistribution) distribution(counts)).cdf(-1e-9)).isZero();
    assertThat(((ScalarDistribution) distribution(counts)).cdf(0)).isCloseTo(0.35, within(1e-12));
    assertThat(((ScalarDistribution) distribution(bounded)).cdf(7)).isOne();
    Bench both =
        oneRound(PoolSettings.builder().set(SCHEMES, List.of("all")), "30", counts, bounded);
    assertThat(both.last(PooledForecast.class).summary().quantiles()[3]).isZero();
    assertThat(both.last(Scores.class).schemes().values())
        .allSatisfy(score -> assertThat(score.score()).isBetween(20.0, 30.0));
  }

  @Test
  void aForecastWithoutAScoreIsInvalidAndTheRoundGoesOn() {
    Bench bench =
        oneRound(
            PoolSettings.builder().parse(SCORE, "squared-error"),
            "1",
            "{'type':'point','value':3}",
            "{'type':'student-t','df':2,'location':0,'scale':1}");
    assertThat(bench.all(Rejected.class))
        .singleElement()
        .extracting(Rejected::message)
        .asString()
        .startsWith("distribution.df:");
    assertThat(bench.last(Scores.class).members()).containsOnlyKeys("m0");
  }

  @Test
  void anotherShapeThanTheSeriesOwnIsAMismatch() {
    assertThat(
            oneRound(
                    PoolSettings.builder(),
                    "[1,2,3]",
                    "{'type':'point','value':[1,2]}",
                    "{'type':'point','value':[1]}")
                .reasons())
        .containsExactly(Reason.MISMATCH, Reason.MISMATCH);
    assertThat(oneRound(PoolSettings.builder(), "'up'", "{'type':'point','value':1}").reasons())
        .containsExactly(Reason.MISMATCH);
    Bench outcomeFirst =
        Bench.replay(
            PoolSettings.builder(),
            List.of(
                outcome("t", 5, new Value.Label("up")), forecast("t", "a", 0, Sample.point(1))));
    assertThat(outcomeFirst.all(Rejected.class))
        .singleElement()
        .extracting(Rejected::message)
        .asString()
        .startsWith("value:");
  }

  @ParameterizedTest
  @CsvSource({"dynamic, 0, 100", "dynamic, 50, 1", "auto, 0, 100", "auto, 50, 1"})
  void theGuardKeepsABrokenForecastToItsStaticWeight(String publish, double mean, double sd) {
    Random random = new Random(6);
    IntFunction<List<Distribution>> forecasts =
        round ->
            List.of(
                Normal.of(0.3 * random.nextGaussian(), 1),
                Normal.of(0.3 * random.nextGaussian(), 1),
                round < 40 ? Normal.of(0.3 * random.nextGaussian(), 1) : Normal.of(mean, sd));
    Bench bench =
        Bench.replay(
            PoolSettings.builder().set(SCHEMES, List.of("dynamic")).parse(PUBLISH, publish),
            Panels.of(41, forecasts, round -> new Value.Scalar(random.nextGaussian())));
    PooledForecast pooled = bench.last(PooledForecast.class);
    assertThat(pooled.notes())
        .hasSize(publish.equals("auto") ? 2 : 1)
        .first()
        .asString()
        .contains("guard");
    assertThat(bench.last(Scores.class).schemes()).containsKey("dynamic");
    if (publish.equals("auto")) {
      assertThat(pooled.shares())
          .containsEntry("dynamic", 0.0)
          .containsEntry("equal", 0.0)
          .containsEntry("static", 0.0);
      assertThat(pooled.summary().sd()[0]).isLessThan(2);
      assertThat(pooled.notes().get(1)).endsWith("other members: m2.");
    } else {
      assertThat(pooled.scheme()).isEqualTo("static").isEqualTo(bench.last(Scores.class).scheme());
      assertThat(pooled.entropy())
          .isCloseTo(pooled.geometry().poolEntropy(pooled.weights().get("static")), within(1e-12));
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 125", "3, 125", "3, 1"})
  void identicalMembersShareEvenlyUnderEveryScheme(int members, int window) {
    Random random = new Random(9);
    IntFunction<List<Distribution>> forecasts =
        round -> Collections.nCopies(members, RandomForecasts.scalar(random));
    Bench bench =
        Bench.replay(
            PoolSettings.builder().set(WINDOW, window).set(SCHEMES, List.of("all")),
            Panels.of(30, forecasts, round -> new Value.Scalar(random.nextGaussian())));
    assertThat(bench.reasons()).isEmpty();
    assertThat(bench.all(PooledForecast.class))
        .hasSize(30)
        .flatExtracting(pooled -> pooled.weights().values())
        .allSatisfy(
            weights -> assertThat(weights).containsExactly(Vectors.even(members), within(1e-12)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"crps", "squared-error", "tw-crps"})
  void extremeButValidNumbersNeverGiveAResultThatIsNotFinite(String score) {
    double[] sizes = {0, 0, 1, 1e-300, 1e-160, 1e-20, 1e20, 1e100};
    for (int seed = 0; seed < 12; seed++) {
      Random random = new Random(seed * 101L);
      int kinds = 2 + seed % 7;
      DoubleSupplier size = () -> sizes[random.nextInt(kinds)];
      DoubleSupplier number = () -> size.getAsDouble() * (2 * random.nextDouble() - 1);
      Supplier<Distribution> forecast =
          () ->
              switch (random.nextInt(5)) {
                case 0 -> Normal.of(number.getAsDouble(), size.getAsDouble());
                case 1 -> StudentT.of(2.001, number.getAsDouble(), size.getAsDouble());
                case 2 ->
                    Quantiles.of(
                        new double[] {1e-300, 0.5, Math.nextUp(0.5)},
                        DoubleStream.generate(number).limit(3).toArray());
                default -> Sample.of(DoubleStream.generate(number).limit(2).toArray());
              };
      PoolSettings.Builder settings =
          PoolSettings.builder()
              .parse(SCORE, score)
              .set(THRESHOLDS, new Range(0, 1e50))
              .set(SCHEMES, List.of("auto", "static", "deepest"))
              .set(MIN_HISTORY, 3)
              .set(WINDOW, 5)
              .set(RESOLUTION, 16)
              .set(DRESS, 2);
      Bench bench =
          Bench.replay(
              settings.parse(PUBLISH, "auto"),
              Panels.of(
                  12,
                  round -> Stream.generate(forecast).limit(3).toList(),
                  round -> new Value.Scalar(number.getAsDouble())));
      assertThat(bench.all(Scores.class)).hasSize(12);
      assertThat(bench.results())
          .allSatisfy(
              result -> assertThat(Jsons.of(result).toString()).doesNotContain("NaN", "Infinity"));
    }
  }
}
