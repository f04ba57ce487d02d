package io.kernelpool.core.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.Histogram;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.QuantileAverage;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.distribution.StudentT;
import io.kernelpool.core.distribution.VectorSample;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.math.Range;
import io.kernelpool.core.math.StandardNormal;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.value.Value;
import io.kernelpool.support.RandomForecasts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KernelAccuracyTest {
  private static final ScoringRule CRPS = Crps.plain();

  private static double divergence(Distribution a, Distribution b) {
    return CRPS.geometry(List.of(a, b)).divergence(0, 1);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void theTunedKernelsAgreeWithThePlainOnes(int dimension) {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed * 31L + dimension);
      int members = 1 + random.nextInt(seed % 4 == 0 ? 14 : 4);
      double level = random.nextInt(3) == 0 ? 1e6 : 0;
      List<double[][]> draws =
          Stream.generate(() -> awkwardDraws(dimension, level, random)).limit(members).toList();
      List<double[]> weights =
          draws.stream()
              .map(
                  each ->
                      random.nextBoolean()
                          ? Vectors.even(each.length)
                          : RandomForecasts.simplex(each.length, random))
              .toList();
      Geometry tuned =
          new EnergyScore()
              .geometry(
                  IntStream.range(0, members)
                      .mapToObj(i -> sample(draws.get(i), weights.get(i)))
                      .toList());
      for (int i = 0; i < members; i++) {
        for (int j = 0; j <= i; j++) {
          double plain =
              PlainKernels.meanDistance(draws.get(i), weights.get(i), draws.get(j), weights.get(j));
          assertThat(tuned.divergence(i, j) + tuned.entropy(i) + tuned.entropy(j))
              .isCloseTo(plain, within(1e-12 * plain));
        }
      }
    }
  }

  /** Of any size, with ties, signed zeros and the odd far outlier. */
  private static double[][] awkwardDraws(int dimension, double level, Random random) {
    double grain = random.nextBoolean() ? 4 : 1e9;
    double[][] draws = new double[1 + random.nextInt(random.nextBoolean() ? 5 : 400)][dimension];
    for (double[] draw : draws) {
      Arrays.setAll(
          draw,
          axis ->
              Math.rint(grain * random.nextGaussian())
                  / grain
                  * (random.nextInt(500) == 0 ? 1e4 : 1));
      Arrays.setAll(draw, axis -> level == 0 ? draw[axis] : level + draw[axis]);
    }
    return draws;
  }

  private static Distribution sample(double[][] draws, double[] weights) {
    if (draws[0].length > 1) {
      return VectorSample.weighted(draws, weights);
    }
    double[] numbers = Arrays.stream(draws).mapToDouble(draw -> draw[0]).toArray();
    return Arrays.equals(weights, Vectors.even(weights.length))
        ? Sample.of(numbers)
        : Sample.weighted(numbers, weights);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e6})
  void histogramsAndNormalsMeetTheirClosedFormsToTwelveDigits(double level) {
    Histogram unit = Histogram.of(new double[] {level, level + 1}, new double[] {1});
    assertThat(CRPS.entropy(unit)).isCloseTo(1.0 / 6, within(1e-13));
    assertThat(divergence(unit, Histogram.of(new double[] {level, level + 2}, new double[] {1})))
        .isCloseTo(1.0 / 6, within(1e-13));
    // An antiderivative of E|x − Z| is ((x² + 1)(2Φ(x) − 1)) / 2 + xφ(x).
    double meanDistance = 2 * StandardNormal.cdf(1) - 1 + Math.exp(-0.5) / Math.sqrt(2 * Math.PI);
    assertThat(divergence(unit, Normal.of(level, 1)))
        .isCloseTo(meanDistance - 1.0 / 6 - 1 / Math.sqrt(Math.PI), within(1e-13));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.05, 1.5, 2.5, 30, 1e7})
  void quadratureFollowsHeavyTails(double df) {
    ScalarDistribution t = StudentT.of(df, 0.3, 2);
    for (double at : new double[] {0.3, -4, 1e5}) {
      // A normal this narrow is a point, but takes the quadrature's path instead of the closed
      // form.
      assertThat(divergence(t, Normal.of(at, 1e-9)))
          .isCloseTo(CRPS.score(t, new Value.Scalar(at)), within(1e-7 * CRPS.entropy(t)));
    }
    double halves =
        Crps.between(new Range(1, Double.POSITIVE_INFINITY)).entropy(t)
            + Crps.between(new Range(Double.NEGATIVE_INFINITY, 1)).entropy(t);
    assertThat(halves).isCloseTo(CRPS.entropy(t), within(1e-7 * halves));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e6})
  void aLargeSampleBesideAnyTypeGivesWhatDrawByDrawWould(double level) {
    Random random = new Random(6);
    double[] draws =
        DoubleStream.generate(() -> level + 2 * random.nextGaussian()).limit(20_000).toArray();
    for (int type = 0; type < RandomForecasts.SCALAR_TYPES; type++) {
      ScalarDistribution other = RandomForecasts.scalar(type, random).affine(level, 1);
      Geometry tuned = CRPS.geometry(List.of(Sample.of(draws), other));
      double plain = Arrays.stream(draws).map(other::meanDistance).average().orElseThrow();
      assertThat(tuned.divergence(0, 1) + tuned.entropy(0) + tuned.entropy(1))
          .isCloseTo(plain, within(1e-12));
    }
  }

  @Test
  void nestedWindowsHaveExactlyTheTermsThatTheyHaveBesideAnUnrelatedSample() {
    double[] returns = new Random(8).doubles(400).map(draw -> Math.rint(500 * draw) / 7).toArray();
    List<Sample> windows =
        new ArrayList<>(Lists.map(List.of(1, 30, 200, 400), Sample.of(returns)::suffix));
    Geometry nested = Crps.plain().geometry(windows);
    windows.add(Sample.point(-1));
    assertThat(nested.figures()).containsExactly(Crps.plain().geometry(windows).first(4).figures());
  }

  @Test
  void longSamplesThatAreLeftApartScoreAsTheirMergedAverage() {
    Random random = new Random(4);
    for (int trial = 0; trial < 30; trial++) {
      // Whole numbers tie with each other, and with the outcome.
      DoubleUnaryOperator grain = trial % 2 == 0 ? draw -> draw : draw -> Math.rint(300 * draw);
      List<ScalarDistribution> members =
          Stream.<ScalarDistribution>generate(
                  () ->
                      Sample.of(
                          DoubleStream.generate(random::nextGaussian)
                              .limit(300 + random.nextInt(500))
                              .map(grain)
                              .toArray()))
              .limit(4)
              .toList();
      ScalarDistribution apart = QuantileAverage.forScoring(members);
      ScalarDistribution merged = QuantileAverage.of(members);
      assertThat(apart).isInstanceOf(QuantileAverage.class);
      double entropy = CRPS.entropy(merged);
      assertThat(CRPS.entropy(apart)).isCloseTo(entropy, within(1e-12 * entropy));
      assertThat(apart.quantile(0.05)).isEqualTo(merged.quantile(0.05));
      for (double outcome :
          new double[] {merged.quantile(random.nextDouble()), random.nextGaussian(), -2000, 2000}) {
        double score = CRPS.score(merged, new Value.Scalar(outcome));
        assertThat(CRPS.score(apart, new Value.Scalar(outcome)))
            .isCloseTo(score, within(1e-11 * score));
      }
    }
  }

  @Test
  void theQuantileCombinationIsScoredAsItsOwnQuantileFunctionWouldBe() {
    Random random = new Random(3);
    for (int trial = 0; trial < 12; trial++) {
      List<ScalarDistribution> members =
          Stream.generate(() -> RandomForecasts.scalar(random)).limit(3).toList();
      double[] fine =
          IntStream.range(0, 20_000)
              .mapToDouble(
                  k ->
                      members.stream()
                          .mapToDouble(member -> member.quantile((k + 0.5) / 20_000))
                          .average()
                          .orElseThrow())
              .toArray();
      Value outcome = new Value.Scalar(3 * random.nextGaussian());
      for (ScoringRule rule : List.of(CRPS, Crps.between(new Range(-0.5, 0.8)))) {
        assertThat(rule.score(QuantileAverage.of(members), outcome))
            .isCloseTo(rule.score(Sample.of(fine), outcome), within(1e-4));
      }
    }
  }
}
