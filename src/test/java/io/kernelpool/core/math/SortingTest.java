package io.kernelpool.core.math;

import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.core.distribution.Sample;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SortingTest {
  @Test
  void samplesSortedTogetherAreAsIfEachWereSortedAlone() {
    double[] draws = new Random(1).doubles(500).map(draw -> Math.rint(300 * draw)).toArray();
    Sample whole = Sample.of(draws);
    for (Sample suffix :
        List.of(whole.suffix(1), whole.suffix(40), whole.suffix(499), whole.suffix(500))) {
      Sample alone =
          Sample.of(Arrays.copyOfRange(draws, draws.length - suffix.numbers(), draws.length));
      assertThat(suffix.draws()).isEqualTo(alone.draws());
      assertThat(suffix.steps()).usingRecursiveComparison().isEqualTo(alone.steps());
    }
  }

  @Test
  void aPercentileIsThatOfTheSortedValues() {
    Random random = new Random(2);
    for (int trial = 0; trial < 500; trial++) {
      double[] values =
          random.doubles(1 + random.nextInt(400)).map(draw -> Math.rint(90 * draw - 45)).toArray();
      double[] sorted = Arrays.stream(values).sorted().toArray();
      double level = new double[] {0, 0.5, 0.9, 0.99, 1}[trial % 5];
      double place = level * (sorted.length - 1);
      double lower = sorted[(int) place];
      double expected = lower + place % 1 * (sorted[(int) Math.ceil(place)] - lower);
      assertThat(Vectors.percentile(values, level) - expected).isZero();
    }
  }

  @Test
  void itAgreesWithAStableComparisonSortOnAnySpreadOfValues() {
    Random random = new Random(1);
    List<DoubleSupplier> spreads =
        List.of(
            random::nextGaussian,
            () -> random.nextInt(4) - 2.0,
            () -> random.nextBoolean() ? 0.0 : -0.0,
            () -> Math.pow(10, -300 * random.nextDouble()),
            () -> 1e6 + 1e-9 * random.nextGaussian(),
            () -> random.nextInt(200) == 0 ? 1e100 : random.nextGaussian(),
            () -> Double.MIN_VALUE * random.nextInt(9));
    for (DoubleSupplier spread : spreads) {
      for (int size : new int[] {0, 1, 40, 41, 300, 20_000}) {
        double[] values = DoubleStream.generate(spread).limit(size).toArray();
        assertThat(Sorting.order(values))
            .isEqualTo(
                IntStream.range(0, size)
                    .boxed()
                    .sorted(Comparator.comparingDouble(i -> values[i] + 0.0))
                    .mapToInt(i -> i)
                    .toArray());
      }
    }
  }
}
