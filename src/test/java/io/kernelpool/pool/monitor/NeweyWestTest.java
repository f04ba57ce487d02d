package io.kernelpool.pool.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.OptionalDouble;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Rounding is no variation. */
class NeweyWestTest {
  private static OptionalDouble ofDifferences(double level, double noise) {
    Random random = new Random(5);
    double[] differences = new double[30];
    for (int i = 0; i < differences.length; i++) {
      double score = level * (1 + random.nextDouble());
      differences[i] = (score + 0.1 + noise * random.nextGaussian()) - score;
    }
    return NeweyWest.tStatistic(Sequence.of(differences));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 100, 1e6})
  void aConstantDifferenceOfScoresHasNoStatisticButASlightlyVaryingOneHas(double level) {
    assertThat(ofDifferences(level, 0)).isEmpty();
    assertThat(ofDifferences(level, 1e-3).orElseThrow()).isBetween(200.0, 2000.0);
  }
}
