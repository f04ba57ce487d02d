package io.kernelpool.core.score;

import static io.kernelpool.pool.Schemes.SCHEMES;
import static io.kernelpool.pool.round.PoolSettings.CATEGORIES;
import static io.kernelpool.pool.round.PoolSettings.MATRIX;
import static io.kernelpool.pool.round.PoolSettings.MIN_HISTORY;
import static io.kernelpool.pool.round.PoolSettings.SCORE;
import static io.kernelpool.pool.round.PoolSettings.THRESHOLDS;
import static io.kernelpool.pool.round.PoolSettings.WINDOW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.LinearPool;
import io.kernelpool.core.distribution.PublishedDistribution;
import io.kernelpool.core.distribution.QuantileAverage;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.distribution.VectorSample;
import io.kernelpool.core.math.Range;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.value.Shape;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.PooledForecast;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.pool.solver.WeightSolver;
import io.kernelpool.pool.window.MemberFigures;
import io.kernelpool.pool.window.Panel;
import io.kernelpool.pool.window.PastRound;
import io.kernelpool.support.Bench;
import io.kernelpool.support.Panels;
import io.kernelpool.support.RandomForecasts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** One battery of the paper's propositions, run over every score on seeded random rounds. */
class KernelLawsTest {
  private static final int TRIALS = 25;
  private static final double TOLERANCE = 1e-9;

  record Setup(String score, Shape shape) {
    PoolSettings.Builder settings() {
      PoolSettings.Builder settings =
          PoolSettings.builder()
              .parse(SCORE, score)
              .set(THRESHOLDS, new Range(-0.4, 1.1))
              .set(MIN_HISTORY, 4)
              .set(WINDOW, 8);
      if (shape.equals(Shape.LABEL)) {
        settings.set(CATEGORIES, RandomForecasts.LABELS);
      }
      return shape.dimension() == 2
          ? settings.set(MATRIX, List.of(List.of(2.0, 0.5), List.of(0.5, 1.0)))
          : settings;
    }

    ScoringRule rule() {
      return settings().build().score().rule(shape);
    }

    List<Distribution> members(int count, Random random) {
      return Stream.generate(() -> RandomForecasts.of(shape, random)).limit(count).toList();
    }
  }

  static List<Setup> setups() {
    return List.of(
        new Setup("crps", Shape.SCALAR),
        new Setup("tw-crps", Shape.SCALAR),
        new Setup("energy", Shape.SCALAR),
        new Setup("energy", Shape.vector(2)),
        new Setup("energy", Shape.vector(5)),
        new Setup("squared-error", Shape.SCALAR),
        new Setup("squared-error", Shape.vector(2)),
        new Setup("brier", Shape.LABEL),
        new Setup("rps", Shape.LABEL));
  }

  private static void forRandomRounds(Setup setup, BiConsumer<List<Distribution>, Random> law) {
    for (int seed = 0; seed < TRIALS; seed++) {
      Random random = new Random(1000L * seed + 7);
      law.accept(setup.members(2 + random.nextInt(3), random), random);
    }
  }

  private static double divergence(ScoringRule rule, Distribution a, Distribution b) {
    return rule.geometry(List.of(a, b)).divergence(0, 1);
  }

  @Test
  void theBatteryCoversEveryScore() {
    assertThat(setups().stream().map(Setup::score).distinct())
        .containsExactlyInAnyOrderElementsOf(ScoreSettings.names());
  }

  @ParameterizedTest
  @MethodSource("setups")
  void divergencesAreSymmetricNonNegativeAndZeroBetweenEquals(Setup setup) {
    forRandomRounds(
        setup,
        (members, random) -> {
          Distribution a = members.get(0);
          Distribution b = members.get(1);
          assertThat(divergence(setup.rule(), a, b))
              .isNotNegative()
              .isCloseTo(divergence(setup.rule(), b, a), within(TOLERANCE));
          assertThat(divergence(setup.rule(), a, a)).isZero();
        });
  }

  @ParameterizedTest
  @MethodSource("setups")
  void theMixturesScoreIsTheMeanScoreLessDisagreementAndItsEntropyTheMeanEntropyPlusIt(
      Setup setup) {
    ScoringRule rule = setup.rule();
    forRandomRounds(
        setup,
        (members, random) -> {
          double[] weights = RandomForecasts.simplex(members.size(), random);
          Value outcome = RandomForecasts.value(setup.shape(), random);
          Distribution mixture = LinearPool.of(members, weights);
          Geometry geometry = rule.geometry(members);
          double meanScore =
              Vectors.dot(
                  weights,
                  members.stream().mapToDouble(member -> rule.score(member, outcome)).toArray());
          assertThat(rule.score(mixture, outcome))
              .isCloseTo(meanScore - geometry.disagreement(weights), within(TOLERANCE));
          assertThat(rule.entropy(mixture))
              .isCloseTo(
                  geometry.memberEntropy(weights) + geometry.disagreement(weights),
                  within(TOLERANCE));
        });
  }

  @ParameterizedTest
  @MethodSource("setups")
  void noDistributionIsMoreCentralThanTheLinearPool(Setup setup) {
    ScoringRule rule = setup.rule();
    forRandomRounds(
        setup,
        (members, random) -> {
          double[] weights = RandomForecasts.simplex(members.size(), random);
          ToDoubleFunction<Distribution> meanDivergence =
              centre ->
                  Vectors.dot(
                      weights,
                      members.stream()
                          .mapToDouble(member -> divergence(rule, member, centre))
                          .toArray());
          double least = meanDivergence.applyAsDouble(LinearPool.of(members, weights));
          assertThat(least)
              .isCloseTo(rule.geometry(members).disagreement(weights), within(TOLERANCE));
          for (Distribution rival :
              List.of(
                  members.get(0),
                  RandomForecasts.of(setup.shape(), random),
                  LinearPool.of(members, RandomForecasts.simplex(members.size(), random)))) {
            assertThat(meanDivergence.applyAsDouble(rival))
                .isGreaterThanOrEqualTo(least - TOLERANCE);
          }
        });
  }

  @ParameterizedTest
  @MethodSource("setups")
  void aPoolOfRealisticMembersIsUnderconfidentByTwiceItsDisagreement(Setup setup) {
    ScoringRule rule = setup.rule();
    forRandomRounds(
        setup,
        (unused, random) -> {
          SmallWorld world = SmallWorld.random(setup.shape(), random);
          double[] weights = RandomForecasts.simplex(SmallWorld.MEMBERS, random);
          double gap =
              world.expect(
                  (members, outcome) -> {
                    Distribution pool = LinearPool.of(members, weights);
                    return rule.entropy(pool) - rule.score(pool, outcome);
                  });
          assertThat(gap)
              .isCloseTo(
                  2
                      * world.expect(
                          (members, outcome) -> rule.geometry(members).disagreement(weights)),
                  within(TOLERANCE));
        });
  }

  @ParameterizedTest
  @MethodSource("setups")
  void equallyGoodAndEquallyDistantMembersGetEqualWeights(Setup setup) {
    ScoringRule rule = setup.rule();
    forRandomRounds(
        setup,
        (unused, random) -> {
          // Passing three forecasts round the members makes them equal on average in both respects.
          List<Distribution> forecasts = new ArrayList<>(setup.members(3, random));
          Value outcome = RandomForecasts.value(setup.shape(), random);
          List<PastRound> window = new ArrayList<>();
          for (int turn = 0; turn < 3; turn++) {
            Collections.rotate(forecasts, 1);
            double[] scores =
                forecasts.stream().mapToDouble(member -> rule.score(member, outcome)).toArray();
            window.add(
                new PastRound(
                    List.of("a", "b", "c"),
                    rule.geometry(forecasts),
                    new MemberFigures(new double[0], 0, List.of()),
                    new double[0],
                    scores));
          }
          assertThat(new Panel(window, List.of("a", "b", "c")).staticWeights(new WeightSolver()))
              .containsExactly(Vectors.even(3), within(1e-7));
        });
  }

  @ParameterizedTest
  @MethodSource("setups")
  void weightsDoNotDependOnTheMembersOrder(Setup setup) {
    Random random = new Random(5);
    List<List<Distribution>> rounds =
        Stream.generate(() -> setup.members(4, random)).limit(14).toList();
    List<Value> outcomes =
        Stream.generate(() -> RandomForecasts.value(setup.shape(), random)).limit(14).toList();
    IntFunction<List<Distribution>> reversed =
        round -> IntStream.range(0, 4).mapToObj(i -> rounds.get(round).get(3 - i)).toList();
    PooledForecast forwards =
        Bench.replay(setup.settings(), Panels.of(14, rounds::get, outcomes::get))
            .last(PooledForecast.class);
    PooledForecast backwards =
        Bench.replay(setup.settings(), Panels.of(14, reversed, outcomes::get))
            .last(PooledForecast.class);
    forwards
        .weights()
        .forEach(
            (scheme, weights) -> {
              double[] mirrored =
                  IntStream.range(0, 4)
                      .mapToDouble(i -> backwards.weights().get(scheme)[3 - i])
                      .toArray();
              assertThat(mirrored).as(scheme).containsExactly(weights, within(1e-6));
            });
  }

  static Stream<Setup> numericSetups() {
    return setups().stream().filter(setup -> !setup.shape().equals(Shape.LABEL));
  }

  @ParameterizedTest
  @MethodSource("numericSetups")
  void weightsDoNotDependOnUnitsOrLevel(Setup setup) {
    PooledForecast plain = lastPoolIn(setup, 0, 1);
    assertThat(plain.weights().get("static")).isNotEqualTo(Vectors.even(4));
    for (double[] change : new double[][] {{0, 1e8}, {0, 1e-8}, {1e6, 1}}) {
      PooledForecast moved = lastPoolIn(setup, change[0], change[1]);
      plain
          .weights()
          .forEach(
              (scheme, weights) ->
                  assertThat(moved.weights().get(scheme))
                      .as(scheme + Arrays.toString(change))
                      .containsExactly(weights, within(1e-6)));
    }
  }

  private static PooledForecast lastPoolIn(Setup setup, double shift, double scale) {
    Random random = new Random(11);
    IntFunction<List<Distribution>> forecasts =
        round ->
            setup.members(4, random).stream().map(member -> moved(member, shift, scale)).toList();
    IntFunction<Value> outcomes =
        round -> {
          double[] numbers =
              Vectors.affine(RandomForecasts.value(setup.shape(), random).toArray(), shift, scale);
          return setup.shape().equals(Shape.SCALAR)
              ? new Value.Scalar(numbers[0])
              : Value.Vector.of(numbers);
        };
    PoolSettings.Builder settings =
        setup
            .settings()
            .set(SCHEMES, List.of("all"))
            .set(THRESHOLDS, new Range(shift - 0.4 * scale, shift + 1.1 * scale));
    return Bench.replay(settings, Panels.of(14, forecasts, outcomes)).last(PooledForecast.class);
  }

  private static Distribution moved(Distribution forecast, double shift, double scale) {
    if (forecast instanceof VectorSample sample) {
      return VectorSample.weighted(
          Arrays.stream(sample.draws())
              .map(draw -> Vectors.affine(draw, shift, scale))
              .toArray(double[][]::new),
          sample.shares());
    }
    // Going through a rendition gives a type that users can send.
    return PublishedDistribution.of(((ScalarDistribution) forecast).affine(shift, scale), 1000)
        .distribution();
  }

  @Test
  void underTheCrpsTheQuantileCombinationIsNoWiderThanTheLinearPoolButStillUnderconfident() {
    ScoringRule crps = Crps.plain();
    Function<List<Distribution>, Distribution> combined =
        members ->
            QuantileAverage.of(members.stream().map(ScalarDistribution.class::cast).toList());
    forRandomRounds(
        setups().get(0),
        (members, random) -> {
          assertThat(crps.entropy(combined.apply(members)))
              .isLessThanOrEqualTo(
                  crps.entropy(LinearPool.of(members, Vectors.even(members.size()))) + TOLERANCE);
          double gap =
              SmallWorld.random(Shape.SCALAR, random)
                  .expect(
                      (views, outcome) ->
                          crps.entropy(combined.apply(views))
                              - crps.score(combined.apply(views), outcome));
          assertThat(gap).isPositive();
        });
  }
}
