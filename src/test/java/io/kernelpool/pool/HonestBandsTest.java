package io.kernelpool.pool;

import static io.kernelpool.pool.Schemes.PUBLISH;
import static io.kernelpool.pool.Schemes.SCHEMES;
import static io.kernelpool.pool.round.PoolSettings.BOUNDS;
import static io.kernelpool.pool.round.PoolSettings.GROUP;
import static io.kernelpool.pool.round.PoolSettings.LEVELS;
import static io.kernelpool.pool.round.PoolSettings.RESOLUTION;
import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.core.bytes.Memories;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.id.RoundId;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.math.Range;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.value.Shape;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.PooledForecast;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.pool.round.History;
import io.kernelpool.pool.round.Learned;
import io.kernelpool.pool.round.Lesson;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.pool.solver.WeightSolver;
import io.kernelpool.support.Bench;
import io.kernelpool.support.Events;
import io.kernelpool.support.GroupedPanel;
import io.kernelpool.support.GroupedPanel.Round;
import io.kernelpool.support.Panels;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The 90% bands of adjusted and auto, where the members' own are far off. */
class HonestBandsTest {
  private static PoolSettings.Builder settings() {
    return PoolSettings.builder()
        .set(SCHEMES, List.of("equal", "adjusted", "auto"))
        .set(RESOLUTION, 2)
        .set(LEVELS, List.of(0.05, 0.95));
  }

  private static Round round(
      Random random, double centre, double outcome, DoubleFunction<Distribution> forecast) {
    Round round = new Round(Map.of(), outcome);
    for (int member = 0; member < 4; member++) {
      round = round.with("m" + member, forecast.apply(centre + 0.3 * random.nextGaussian()));
    }
    return round;
  }

  private static double coverage(Bench bench, String scheme, int fromStep) {
    return bench.all(Scores.class).stream()
        .filter(scores -> GroupedPanel.stepOf(scores.round().target()) >= fromStep)
        .mapToDouble(scores -> scores.inBand().contains(scheme) ? 1 : 0)
        .average()
        .orElseThrow();
  }

  /** Each series is on its own, so these are the bands of 60 tracks' fourth to twelfth rounds. */
  @ParameterizedTest
  @CsvSource({"0, 0", "0, 2", "0, 10", "0.3, 2", "0.3, 10"})
  void bandsAreHonestFromTheFirstFewRounds(double memberSd, double bias) {
    List<Event> events =
        GroupedPanel.of(
            60,
            12,
            1,
            (series, step, random) -> {
              double truth = 5 * random.nextGaussian();
              return round(
                  random,
                  truth + bias,
                  truth + random.nextGaussian(),
                  mean -> Normal.of(mean, memberSd));
            });
    Bench bench = Bench.replay(settings(), events);
    assertThat(coverage(bench, "equal", 3)).isLessThan(0.55);
    assertThat(coverage(bench, "adjusted", 3)).isBetween(0.83, 0.97);
    assertThat(coverage(bench, "auto", 3)).isBetween(0.83, 0.97);
  }

  /** Each of 100 series is on its own, and its members go on claiming the old spread. */
  @ParameterizedTest
  @ValueSource(doubles = {3, 9})
  void theBandFollowsARiseOfVariance(double factor) {
    List<Event> events =
        GroupedPanel.of(
            100,
            160,
            8,
            (series, step, random) ->
                round(
                    random,
                    0,
                    random.nextGaussian() * (step < 60 ? 1 : Math.sqrt(factor)),
                    mean -> Normal.of(mean, 1)));
    double held =
        coverage(Bench.replay(settings().set(SCHEMES, List.of("auto")), events), "auto", 90);
    System.out.printf(
        Locale.ROOT,
        "At %.0f times the variance, rounds 31 to 100 hold %.1f%%.%n",
        factor,
        100 * held);
    assertThat(held).isBetween(0.87, 0.94);
  }

  @Test
  void aBandThatIsRightIsSeldomStretched() {
    List<Event> events =
        GroupedPanel.of(
            10,
            200,
            9,
            (series, step, random) ->
                round(random, 0, random.nextGaussian(), mean -> Normal.of(mean, 1)));
    List<PooledForecast> pools =
        Bench.replay(settings().parse(PUBLISH, "auto"), events).all(PooledForecast.class);
    assertThat(pools)
        .filteredOn(
            pooled -> pooled.adjustments().stream().anyMatch(each -> each.scheme().equals("auto")))
        .hasSizeLessThan(pools.size() / 20);
  }

  @Test
  void salesThatAreMostlyZeroGetNeitherAWildTailNorAFalseMedian() {
    List<Event> events =
        GroupedPanel.of(
            40,
            30,
            5,
            (series, step, random) -> {
              double unit = series % 2 == 0 ? 1 : 1000;
              Round round =
                  new Round(Map.of(), random.nextDouble() < 0.25 ? unit * random.nextInt(1, 4) : 0);
              for (int member = 0; member < 3; member++) {
                round = round.with("m" + member, Sample.point(unit * random.nextDouble()));
              }
              return round;
            });
    Bench bench =
        Bench.replay(
            settings()
                .parse(PUBLISH, "auto")
                .parse(GROUP, "g")
                .parse(BOUNDS, "lower=0")
                .set(LEVELS, List.of(0.5, 0.99)),
            events);
    List<double[]> later =
        bench.all(PooledForecast.class).stream()
            .filter(pooled -> GroupedPanel.stepOf(pooled.round().target()) >= 15)
            .map(
                pooled ->
                    Vectors.affine(
                        pooled.summary().quantiles(),
                        0,
                        Integer.parseInt(pooled.round().series().substring(1)) % 2 == 0
                            ? 1
                            : 0.001))
            .toList();
    assertThat(later)
        .filteredOn(quantiles -> quantiles[0] == 0)
        .hasSizeGreaterThan(9 * later.size() / 10);
    assertThat(Vectors.mean(Lists.toDoubles(later, quantiles -> quantiles[1]))).isBetween(2.5, 6.0);
  }

  @ParameterizedTest
  @ValueSource(ints = {20, 150})
  void salesThatStartAfterALongRunOfZerosAreSoonForecastAsUsual(int zeros) {
    double[] totals = new double[2];
    for (int run = 0; run < 2; run++) {
      int start = run == 0 ? 0 : zeros;
      List<Event> events =
          GroupedPanel.of(
              1,
              zeros + 60,
              4,
              (series, step, random) -> {
                double level = 50 + 20 * Math.sin(step / 5.0);
                Round round = round(random, level, level + random.nextGaussian(), Sample::point);
                return step < start ? new Round(Map.of("m0", Sample.point(0)), 0) : round;
              });
      totals[run] =
          Bench.replay(settings().parse(BOUNDS, "lower=0"), events).all(Scores.class).stream()
              .skip(zeros + 20L)
              .mapToDouble(scores -> scores.schemes().get("adjusted").score())
              .sum();
    }
    assertThat(totals[1] / totals[0]).isLessThan(1.3);
  }

  /** Auto takes distributions at their word at first, and needs some tens of rounds to stop. */
  @Test
  void membersThatAreOnlyTooSureAreWidened() {
    List<Event> events =
        GroupedPanel.of(
            10,
            80,
            6,
            (series, step, random) ->
                round(random, 0, random.nextGaussian(), mean -> Normal.of(mean, 0.3)));
    Bench bench = Bench.replay(settings(), events);
    assertThat(coverage(bench, "adjusted", 3)).isBetween(0.86, 0.94);
    assertThat(coverage(bench, "auto", 40)).isBetween(0.83, 0.94);
  }

  @ParameterizedTest
  @CsvSource({"0, Infinity", "-Infinity, 2", "0, 3"})
  void bandsStayHonestWhereOutcomesPileUpAtABound(double lower, double upper) {
    Range bounds = new Range(lower, upper);
    List<Event> events =
        GroupedPanel.of(
            1,
            600,
            2,
            (series, step, random) -> {
              double truth = 1 + 1.5 * random.nextGaussian();
              return round(
                  random, truth + 0.5, bounds.clamp(truth + random.nextGaussian()), Sample::point);
            });
    Bench bench = Bench.replay(settings().set(BOUNDS, bounds), events);
    // An outcome at a bound is inside any band that reaches it, so the true bands hold over 90%.
    assertThat(coverage(bench, "auto", 0)).isBetween(0.88, 0.96);
    assertThat(bench.all(PooledForecast.class))
        .allSatisfy(
            pooled ->
                assertThat(Arrays.stream(pooled.summary().quantiles()).allMatch(bounds::contains))
                    .isTrue());
  }

  @ParameterizedTest
  @ValueSource(strings = {"equal", "quantile", "adjusted", "auto"})
  void theBandThatIsCountedIsTheOneThatWasPublished(String scheme) {
    Bench bench =
        Bench.replay(
            settings().parse(PUBLISH, scheme).set(BOUNDS, new Range(-1, 9)),
            Panels.messy(Events.SERIES, 30, 7));
    Map<RoundId, double[]> bands = new HashMap<>();
    bench
        .all(PooledForecast.class)
        .forEach(pooled -> bands.put(pooled.round(), pooled.summary().quantiles()));
    assertThat(bench.all(Scores.class))
        .hasSizeGreaterThan(40)
        .allSatisfy(
            scores -> {
              double[] band = bands.get(scores.round());
              double outcome = scores.value().toArray()[0];
              assertThat(scores.inBand().contains(scheme))
                  .isEqualTo(band[0] <= outcome && outcome <= band[1]);
            });
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-200, 1e-9, 1, 1e98})
  void aTrackRecoversFromALongRunWithNoErrorAtAll(double scale) {
    List<Event> events =
        GroupedPanel.of(
            1,
            200,
            3,
            (series, step, random) ->
                new Round(
                    Map.of("only", Sample.point(scale)),
                    scale * (step < 50 ? 1 : 1 + random.nextGaussian())));
    Bench bench = Bench.replay(settings(), events);
    assertThat(bench.reasons()).isEmpty();
    assertThat(coverage(bench, "auto", 70)).isBetween(0.8, 0.98);
  }

  @Test
  void oneWrongOutcomeIsSoonForgotten() {
    double[] totals = new double[2];
    for (int run = 0; run < 2; run++) {
      double factor = run == 0 ? 1 : 1000;
      List<Event> events =
          GroupedPanel.of(
              1,
              150,
              4,
              (series, step, random) ->
                  round(
                      random,
                      20,
                      (20 + random.nextGaussian()) * (step == 50 ? factor : 1),
                      Sample::point));
      totals[run] =
          Bench.replay(settings(), events).all(Scores.class).stream()
              .skip(51)
              .mapToDouble(scores -> scores.schemes().get("auto").score())
              .sum();
    }
    assertThat(totals[1] / totals[0]).isLessThan(1.05);
  }

  @Test
  void aGroupsMemoryStaysSmallHoweverManySeriesAndMembersPassThrough() {
    RoundCombiner combiner =
        new RoundCombiner(settings().build(), Shape.SCALAR, new WeightSolver());
    Random random = new Random(5);
    Memories shared = Memories.NONE;
    int[] sizes = new int[2];
    for (int series = 0; series < 400; series++) {
      Learned learned = new Learned(Memories.NONE, shared);
      RoundCombiner.Combined round =
          combiner.combine(
              List.of("a" + (1000 + series), "b" + (1000 + series)),
              List.of(Sample.point(random.nextGaussian()), Sample.point(random.nextGaussian())),
              History.of(List.of(), 1, learned));
      Value outcome = new Value.Scalar(random.nextGaussian());
      double[] scores = round.combination().scores(combiner.rule(), round.components(), outcome);
      Lesson lesson =
          new Lesson(
              series + 1, round.combination(), round.components(), outcome, scores, Range.ALL);
      shared = Schemes.learn(lesson, learned).shared();
      sizes[series / 200] = shared.heapBytes();
    }
    assertThat(sizes[1]).isEqualTo(sizes[0]).isLessThan(16_000);
  }
}
