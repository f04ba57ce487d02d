package io.kernelpool.core.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kernelpool.core.math.Quadrature;
import io.kernelpool.core.math.Range;
import io.kernelpool.core.math.StandardNormal;
import io.kernelpool.core.math.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The quick forms for quantile members, against their definitions. */
class CdfPiecesTest {
  /** Any place and scale, few levels or many, with ties, and with bounds that may cut anywhere. */
  private static ScalarDistribution any(Random random, double place, double scale) {
    int count = 1 + random.nextInt(random.nextBoolean() ? 4 : 24);
    double[] levels = random.doubles(count).sorted().toArray();
    double spread = scale * Math.exp(2 * random.nextGaussian());
    double[] values =
        DoubleStream.generate(() -> place + spread * Math.rint(8 * random.nextGaussian()) / 8)
            .limit(count)
            .sorted()
            .toArray();
    ScalarDistribution base =
        switch (random.nextInt(6)) {
          case 0 -> Normal.of(values[0], spread);
          case 1 ->
              Histogram.of(
                  new double[] {place - spread, place, place + 3 * spread},
                  new double[] {0.3, 0.7});
          default -> Quantiles.of(levels, values);
        };
    double lower = random.nextBoolean() ? place - scale : Double.NEGATIVE_INFINITY;
    double upper = random.nextInt(4) == 0 ? place + scale : Double.POSITIVE_INFINITY;
    return Censored.of(base, new Range(lower, upper));
  }

  @Test
  void divergencesEntropiesAndVariancesAreTheirIntegrals() {
    Random random = new Random(1);
    int compared = 0;
    for (int trial = 0; trial < 2000; trial++) {
      double scale = Math.pow(10, 6 * random.nextGaussian());
      ScalarDistribution a = any(random, scale * random.nextGaussian(), scale);
      ScalarDistribution b = any(random, 3 * scale * random.nextGaussian(), scale);
      CdfPieces first = CdfPieces.of(a);
      CdfPieces second = CdfPieces.of(b);
      if (first != null && second != null) {
        compared++;
        double entropy = Quadrature.over(a.knots(), x -> a.cdf(x) * (1 - a.cdf(x)));
        double divergence =
            Quadrature.over(
                Vectors.union(List.of(a.knots(), b.knots())),
                x -> Math.pow(a.cdf(x) - b.cdf(x), 2));
        assertThat(first.entropy()).isCloseTo(entropy, within(1e-11 * entropy + 1e-14 * scale));
        assertThat(first.divergence(second))
            .isCloseTo(
                divergence,
                within(1e-11 * (entropy + second.entropy() + divergence) + 1e-14 * scale))
            .isEqualTo(second.divergence(first));
        assertThat(first.divergence(first)).isZero();
        double mean = a.mean();
        double variance =
            2
                * Quadrature.over(
                    Vectors.union(List.of(a.knots(), new double[] {mean})),
                    x -> x < mean ? a.shortfall(x) : a.excess(x));
        assertThat(first.variance(mean))
            .isCloseTo(variance, within(1e-9 * variance + 1e-12 * scale * scale));
      }
    }
    assertThat(compared).isGreaterThan(1200);
  }

  @Test
  void aPoolsQuantilesAreThoseOfABracketedSearch() {
    Random random = new Random(2);
    double[] levels = IntStream.range(1, 100).mapToDouble(k -> k / 100.0).toArray();
    for (int trial = 0; trial < 300; trial++) {
      int members = 2 + random.nextInt(8);
      ScalarDistribution pool =
          (ScalarDistribution)
              LinearPool.of(
                  Stream.generate(
                          () ->
                              random.nextInt(4) == 0
                                  ? Sample.of(
                                      random
                                          .ints(1 + random.nextInt(20), -9, 9)
                                          .asDoubleStream()
                                          .toArray())
                                  : any(random, 2 * random.nextGaussian(), 1))
                      .limit(members)
                      .toList(),
                  trial % 2 == 0
                      ? Vectors.even(members)
                      : Vectors.normalised(random.doubles(members).toArray()));
      assertThat(pool.quantiles(levels))
          .containsExactly(Arrays.stream(levels).map(pool::quantile).toArray(), within(1e-9));
    }
  }

  @Test
  void aSamplesMeanDistanceIsThatOfItsDraws() {
    Random random = new Random(4);
    for (int trial = 0; trial < 300; trial++) {
      if (any(random, 0, 1) instanceof PiecewiseLinear linear) {
        double[] draws =
            DoubleStream.generate(() -> Math.rint(30 * random.nextGaussian()) / 8)
                .limit(50)
                .toArray();
        double plain = Arrays.stream(draws).map(linear::meanDistance).average().orElseThrow();
        assertThat(linear.meanDistanceFrom(Sample.of(draws).steps()))
            .isCloseTo(plain, within(1e-13 * plain));
      }
    }
  }

  @Test
  void theTabulatedNormalIsTheErrorFunctions() {
    for (double z : new Random(3).doubles(200_000, -10, 10).toArray()) {
      double plain = StandardNormal.plainCdf(z);
      // Rounding the argument alone moves the error function by z² units in its last place.
      assertThat(StandardNormal.cdf(z)).isCloseTo(plain, within(plain * 6e-16 * (2 + z * z)));
    }
  }
}
