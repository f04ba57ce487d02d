package io.kernelpool.core.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kernelpool.core.math.Lists;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.score.Crps;
import io.kernelpool.core.score.Geometry;
import io.kernelpool.support.RandomForecasts;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.Test;

/** The plain twin is the same round with each sample's draws reversed, which hides the nesting. */
class NestedSamplesTest {
  private static final int TRIALS = 40;

  /** Windows with ties, twins and a wild draw, among other forecasts. */
  private static List<ScalarDistribution> round(Random random) {
    double level = random.nextInt(4) == 0 ? 150 : 0;
    boolean tied = random.nextBoolean();
    double[] draws =
        DoubleStream.generate(random::nextGaussian)
            .limit(300)
            .map(draw -> level + (tied ? Math.rint(20 * draw) / 20 : draw))
            .toArray();
    draws[random.nextInt(draws.length)] += random.nextInt(3) == 0 ? 1e4 : 0;
    List<ScalarDistribution> round = new ArrayList<>();
    for (int length : new int[] {300, 1 + random.nextInt(5), 100, 100, 101 + random.nextInt(199)}) {
      round.add(Sample.of(ArrayUtils.subarray(draws, draws.length - length, draws.length)));
    }
    for (int others = random.nextInt(3); others > 0; others--) {
      round.add(RandomForecasts.scalar(random).affine(level, 1));
    }
    Collections.shuffle(round, random);
    assertThat(NestedSamples.among(round)).isNotNull();
    return round;
  }

  private static List<ScalarDistribution> hidden(List<ScalarDistribution> round) {
    return Lists.map(
        round,
        forecast -> {
          if (!(forecast instanceof Sample sample) || sample.isWeighted()) {
            return forecast;
          }
          double[] draws = sample.draws();
          ArrayUtils.reverse(draws);
          return Sample.of(draws);
        });
  }

  @Test
  void theirTermsAreThoseOfUnrelatedSamplesAndTwinsDoNotDiverge() {
    for (int seed = 0; seed < TRIALS; seed++) {
      List<ScalarDistribution> round = round(new Random(seed));
      Geometry tuned = Crps.plain().geometry(round);
      Geometry plain = Crps.plain().geometry(hidden(round));
      for (int i = 0; i < round.size(); i++) {
        assertThat(tuned.entropy(i)).isCloseTo(plain.entropy(i), within(1e-12 * plain.entropy(i)));
        for (int j = 0; j < i; j++) {
          double due = plain.divergence(i, j);
          assertThat(tuned.divergence(i, j))
              .as("seed %d", seed)
              .isCloseTo(
                  due, within(due == 0 ? 0 : 1e-12 * (due + plain.entropy(i) + plain.entropy(j))));
        }
      }
    }
  }

  @Test
  void theirPoolHasTheQuantilesOfUnrelatedSamples() {
    double[] levels = {0.001, 0.01, 0.1, 0.25, 0.5, 0.75, 0.9, 0.99, 0.999};
    for (int seed = 0; seed < TRIALS; seed++) {
      Random random = new Random(seed);
      List<ScalarDistribution> round = round(random);
      // Equal weights put round levels exactly on a step.
      double[] weights =
          seed % 2 == 0
              ? Vectors.even(round.size())
              : RandomForecasts.simplex(round.size(), random);
      ScalarDistribution tuned = (ScalarDistribution) LinearPool.of(round, weights);
      ScalarDistribution plain = (ScalarDistribution) LinearPool.of(hidden(round), weights);
      assertThat(tuned.quantiles(levels))
          .as("seed %d", seed)
          .containsExactly(DoubleStream.of(levels).map(plain::quantile).toArray(), within(1e-9));
    }
  }
}
