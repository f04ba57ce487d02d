package io.kernelpool.core.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kernelpool.core.math.Range;
import io.kernelpool.core.math.Thinning;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.score.Crps;
import io.kernelpool.core.score.Geometry;
import io.kernelpool.price.risk.TailRisk;
import io.kernelpool.support.RandomForecasts;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds what is published by default to all that the manual says of it. */
class ThinningTest {
  private static final int TRIALS = Integer.getInteger("trials", 150);

  private static Sample published(ScalarDistribution pool) {
    Thinning.Draws draws = Thinning.brief(pool::quantiles, PublishedDistribution.USUAL_RESOLUTION);
    return Sample.weighted(draws.values(), draws.weights());
  }

  private static ScalarDistribution pool(Random random) {
    List<ScalarDistribution> members =
        Stream.generate(
                () ->
                    random.nextInt(3) == 0
                        ? Sample.of(
                            DoubleStream.generate(random::nextGaussian)
                                .limit(20 + random.nextInt(400))
                                .toArray())
                        : RandomForecasts.scalar(random))
            .limit(2 + random.nextInt(5))
            .toList();
    double scale = Math.pow(10, random.nextInt(17) - 8);
    ScalarDistribution pool =
        (ScalarDistribution)
            LinearPool.of(members, RandomForecasts.simplex(members.size(), random));
    return pool.affine(random.nextInt(3) == 0 ? 1e4 * scale : 0, scale);
  }

  private static void assertFaithful(ScalarDistribution pool, Sample sample) {
    Geometry both = Crps.plain().geometry(List.of(pool, sample));
    assertThat(both.divergence(0, 1)).isLessThanOrEqualTo(1e-4 * both.entropy(0));
    assertThat(Vectors.sum(sample.weights())).isCloseTo(1, within(1e-12));
    assertThat(sample.draws()).isSorted();
  }

  @Test
  void itIsCloseToAnyPoolAtAnyScaleAndKeepsWithinBounds() {
    int brief = 0;
    for (int seed = 0; seed < TRIALS; seed++) {
      Random random = new Random(seed);
      ScalarDistribution free = pool(random);
      Range bounds =
          seed % 3 == 0
              ? new Range(free.quantile(0.01 + random.nextDouble() / 2), free.quantile(0.999))
              : Range.ALL;
      ScalarDistribution pool = Censored.of(free, bounds);
      Sample sample = published(pool);
      assertFaithful(pool, sample);
      assertThat(
              bounds.contains(Vectors.min(sample.draws()))
                  && bounds.contains(Vectors.max(sample.draws())))
          .isTrue();
      brief += sample.size() <= 130 ? 1 : 0;
    }
    assertThat(brief)
        .as("both kinds of sample are tried")
        .isBetween(TRIALS / 10, TRIALS - TRIALS / 10);
  }

  @Test
  void aSmallWeightFarAwayIsNotLost() {
    for (double weight : new double[] {1e-5, 0.0019, 0.004, 0.3}) {
      ScalarDistribution pool =
          (ScalarDistribution)
              LinearPool.of(
                  List.of(StudentT.of(4, 0, 1), Normal.of(1e6, 1)),
                  new double[] {1 - weight, weight});
      assertFaithful(pool, published(pool));
    }
  }

  @Test
  void theShortfallOfAHeavyTailIsWithinOnePercent() {
    for (double df : new double[] {4, 8, 100}) {
      ScalarDistribution pool = StudentT.of(df, 0, 0.07);
      Sample sample = published(pool);
      assertThat(sample.size()).isEqualTo(130);
      for (double confidence : new double[] {0.975, 0.99}) {
        TailRisk exact = TailRisk.of(pool, confidence);
        TailRisk thinned = TailRisk.of(sample, confidence);
        assertThat(thinned.lowerShortfall() / exact.lowerShortfall()).isCloseTo(1, within(0.01));
        assertThat(thinned.upperShortfall() / exact.upperShortfall()).isCloseTo(1, within(0.01));
      }
    }
  }

  @Test
  void aResolutionThatIsAskedForGivesThatManyOfThePoolsOwnQuantiles() {
    ScalarDistribution pool =
        (ScalarDistribution)
            LinearPool.of(List.of(StudentT.of(4, 0, 1), Normal.of(1, 1)), Vectors.even(2));
    Sample full = (Sample) PublishedDistribution.of(pool, 256).distribution();
    assertThat(full.size()).isEqualTo(256);
    assertThat(pool.cdf(full.draws()[0])).isCloseTo(full.weights()[0] / 2, within(1e-12));
    assertThat(((Sample) PublishedDistribution.brief(pool).distribution()).size()).isEqualTo(130);
  }
}
