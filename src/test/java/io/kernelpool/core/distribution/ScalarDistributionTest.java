package io.kernelpool.core.distribution;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Reading;
import io.kernelpool.core.math.Range;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.score.Crps;
import io.kernelpool.core.score.EnergyScore;
import io.kernelpool.core.score.Geometry;
import io.kernelpool.support.Events;
import io.kernelpool.support.RandomForecasts;
import io.kernelpool.wire.json.Json;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** One battery of checks for every kind of scalar distribution. */
class ScalarDistributionTest {
  private static final int GRID = 20_000;

  static Stream<ScalarDistribution> distributions() {
    Random random = new Random(8);
    List<ScalarDistribution> plain =
        IntStream.range(0, RandomForecasts.SCALAR_TYPES)
            .mapToObj(type -> RandomForecasts.scalar(type, random))
            .toList();
    Stream<ScalarDistribution> derived =
        Stream.of(
            (ScalarDistribution)
                LinearPool.of(plain, RandomForecasts.simplex(plain.size(), random)),
            QuantileAverage.of(plain.subList(4, 8)),
            QuantileAverage.of(plain.subList(4, 6)),
            Quantiles.of(new double[] {0, 0.3, 0.6, 1}, new double[] {-1, 0, 0, 2}));
    return Stream.of(
            plain.stream(),
            derived,
            plain.stream()
                .map(
                    each ->
                        Censored.of(each, new Range(each.quantile(0.3), Double.POSITIVE_INFINITY))))
        .flatMap(each -> each);
  }

  @ParameterizedTest
  @MethodSource("distributions")
  void aQuantileIsTheLeastValueThatReachesItsLevel(ScalarDistribution distribution) {
    double[] levels = {0.001, 0.1, 0.37, 0.5, 0.83, 0.999};
    double[] quantiles = distribution.quantiles(levels);
    for (int i = 0; i < levels.length; i++) {
      assertThat(quantiles[i]).isCloseTo(distribution.quantile(levels[i]), within(1e-10));
      assertThat(distribution.cdf(quantiles[i] + 1e-10)).isGreaterThanOrEqualTo(levels[i] - 1e-12);
      assertThat(distribution.cdf(quantiles[i] - 1e-7)).isLessThan(levels[i]);
    }
  }

  @ParameterizedTest
  @MethodSource("distributions")
  void momentsAndPartialMomentsAreThoseOfItsQuantiles(ScalarDistribution distribution) {
    ScalarDistribution fine =
        (ScalarDistribution) PublishedDistribution.of(distribution, GRID).distribution();
    double[] levels = IntStream.range(0, GRID).mapToDouble(k -> (k + 0.5) / GRID).toArray();
    Sample grid = Sample.of(distribution.quantiles(levels));
    assertThat(distribution.mean()).isCloseTo(grid.mean(), within(1e-3));
    assertThat(distribution.variance())
        .isCloseTo(fine.variance(), within(1e-3 * distribution.variance() + 1e-12));
    for (double x : new double[] {-30, -0.7, 0.2, 1.5, 30}) {
      assertThat(distribution.shortfall(x)).isCloseTo(grid.shortfall(x), within(1e-3));
      assertThat(distribution.shortfall(x) - distribution.excess(x))
          .isCloseTo(x - distribution.mean(), within(1e-9));
    }
  }

  @ParameterizedTest
  @MethodSource("distributions")
  void whatIsPublishedIsValidInputAndCloseToTheOriginal(ScalarDistribution distribution) {
    assertFaithful(distribution);
  }

  @Test
  void aSmallWeightFarAwayIsNotLostInPublishing() {
    for (double weight : new double[] {1e-5, 0.0019, 0.004}) {
      assertFaithful(
          (ScalarDistribution)
              LinearPool.of(
                  List.of(StudentT.of(4, 0, 1), Normal.of(1e6, 1)),
                  new double[] {1 - weight, weight}));
    }
  }

  private static void assertFaithful(ScalarDistribution original) {
    PublishedDistribution rendition = PublishedDistribution.of(original, 256);
    Reading sentBack =
        Events.decode(
            new String(Json.of(Events.forecast("t", "pool", 0, rendition.distribution())), UTF_8));
    Geometry geometry =
        Crps.plain().geometry(List.of(original, ((Forecast) sentBack).distribution()));
    assertThat(geometry.divergence(0, 1))
        .isLessThanOrEqualTo((rendition.exact() ? 1e-12 : 1e-4) * geometry.entropy(0));
  }

  @Test
  void aPoolIsExactWhereATypeCanHoldIt() {
    Histogram bins = Histogram.of(new double[] {0, 1, 3}, new double[] {0.5, 0.5});
    assertThat(rendered(Normal.of(0, 1), Sample.of(1, 2)).distribution())
        .isInstanceOf(Mixture.class);
    assertThat(rendered(bins, Histogram.of(new double[] {2, 4}, new double[] {1})).distribution())
        .isInstanceOf(Histogram.class);
    assertThat(rendered(StudentT.of(3, 0, 1), StudentT.of(3, 0, 1)).distribution())
        .isInstanceOf(StudentT.class);
    assertThat(rendered(Sample.of(1, 2, 3), Sample.of(2, 3, 4)).exact()).isTrue();
    PublishedDistribution mixed = rendered(bins, Normal.of(0, 1));
    assertThat(mixed.exact()).isFalse();
    assertThat(((Sample) mixed.distribution()).draws()).hasSize(4);
  }

  private static PublishedDistribution rendered(Distribution a, Distribution b) {
    return PublishedDistribution.of(LinearPool.of(List.of(a, b), Vectors.even(2)), 4);
  }

  @Test
  void aThinnedVectorSampleStaysCloseToThePool() {
    Random random = new Random(2);
    VectorSample pool =
        VectorSample.of(
            Stream.generate(() -> new double[] {random.nextGaussian(), 3 * random.nextGaussian()})
                .limit(3000)
                .toArray(double[][]::new));
    PublishedDistribution rendition = PublishedDistribution.of(pool, 256);
    Geometry geometry = new EnergyScore().geometry(List.of(pool, rendition.distribution()));
    assertThat(rendition.exact()).isFalse();
    assertThat(((VectorSample) rendition.distribution()).size()).isEqualTo(256);
    // 256 independent draws would diverge by 1/256 of the entropy on average.
    assertThat(geometry.divergence(0, 1)).isLessThan(3 * geometry.entropy(0) / 256);
  }
}
