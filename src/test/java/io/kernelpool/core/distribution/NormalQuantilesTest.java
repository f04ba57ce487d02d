package io.kernelpool.core.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kernelpool.core.math.Vectors;
import io.kernelpool.support.RandomForecasts;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NormalQuantilesTest {
  private static final double[] LEVELS = {1e-6, 0.01, 0.1, 0.25, 0.5, 0.6, 0.9, 0.99, 1 - 1e-6};

  @ParameterizedTest
  @CsvSource({"0, 1e-8, 1", "0, 1, 1", "0, 1, 30", "150, 0.01, 2", "1e9, 1e-3, 1", "0, 1e8, 3"})
  void theQuickQuantilesAreThoseOfTheSearch(double centre, double unit, double spread) {
    Random random = new Random(6);
    for (int trial = 0; trial < 300; trial++) {
      int size = 2 + random.nextInt(8);
      Mixture mixture =
          Mixture.ofNormals(
              trial % 2 == 0 ? Vectors.even(size) : RandomForecasts.simplex(size, random),
              random.doubles(size, -spread, spread).map(each -> centre + unit * each).toArray(),
              random
                  .doubles(size, trial % 10 == 0 ? -0.5 : 0.1, 2)
                  .map(each -> unit * Math.max(0, each))
                  .toArray());

      assertThat(mixture.quantiles(LEVELS))
          .containsExactly(
              Arrays.stream(LEVELS).map(mixture::quantile).toArray(),
              within(1e-11 * unit + 8 * Math.ulp(centre)));
    }
  }

  @Test
  void anOrdinaryPoolNeedsNoSearchAndAFlatStretchDoes() {
    double[] shares = {0.5, 0.5};
    double[] sds = {1, 1.4};
    assertThat(
            new NormalQuantiles(Mixture.ofNormals(shares, new double[] {0, 1}, sds), shares)
                .at(0.99))
        .isFinite();
    assertThat(
            new NormalQuantiles(Mixture.ofNormals(shares, new double[] {0, 100}, sds), shares)
                .at(0.5))
        .isNaN();
  }
}
