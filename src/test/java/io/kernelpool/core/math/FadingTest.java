package io.kernelpool.core.math;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class FadingTest {
  private static final FadingHistogram.Bins UNIFORM =
      FadingHistogram.Bins.of(new double[] {0, 1, 2, 4}, (from, to) -> (to - from) / 4);

  @Test
  void aMeanWeighsEachValueByItsAge() {
    FadingMean mean = FadingMean.NONE.after(0.5, 8).after(0.5, 4).after(0.5, 3);
    assertThat(mean.value()).isEqualTo((8 * 0.25 + 4 * 0.5 + 3) / 1.75);
    assertThat(mean.shrunkTo(1, 2.25)).isEqualTo((7 + 2.25) / 4);
    assertThat(FadingMean.NONE.value()).isZero();
  }

  @Test
  void anEmptyHistogramIsItsPrior() {
    assertThat(UNIFORM.empty().quantiles(new double[] {0.125, 0.5, 0.75}, 3))
        .containsExactly(0.5, 2, 3);
  }

  @Test
  void countsFadeAndThePriorDoesNot() {
    FadingHistogram histogram =
        UNIFORM.empty().after(1, new double[] {4, 0, 0}).after(0.5, new double[] {0, 2, 0});
    assertThat(histogram.masses(4)).containsExactly(3, 3, 2);
    assertThat(histogram.quantiles(new double[] {0.375, 0.875}, 4)).containsExactly(1, 3);
  }

  @Test
  void theOuterBinsTakeWhatLiesBeyond() {
    assertThat(DoubleStream.of(-9, 0, 0.5, 1, 2, 4, 9).mapToInt(UNIFORM::holding))
        .containsExactly(0, 0, 0, 1, 2, 2, 2);
  }
}
