package io.kernelpool.pool.scheme.adjusted;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kernelpool.core.math.Range;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.pool.scheme.group.MemberMoments;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AdjustedEstimatorsTest {
  private static final List<String> MEMBERS = List.of("a", "b");

  private final Random random = new Random(1);

  /** X′X is [[2, 1], [1, 2]] and X′y is (4, 5). */
  @Test
  void aRidgeSolvesItsNormalEquations() {
    Ridge sums =
        Ridge.empty(2)
            .after(1, new double[] {1, 0}, 1, 1)
            .after(1, new double[] {0, 1}, 2, 1)
            .after(1, new double[] {1, 1}, 3, 1);
    assertThat(sums.solve(new double[2], new double[2]))
        .containsExactly(new double[] {1, 2}, within(1e-12));
    assertThat(sums.solve(new double[] {1, -1}, new double[] {1, 1}))
        .containsExactly(new double[] {11.0 / 8, 7.0 / 8}, within(1e-12));
    assertThat(Ridge.empty(2).solve(new double[] {1, -1}, new double[] {1, 1}))
        .containsExactly(1, -1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e9})
  void aFitFindsTheSlopeAndTheBiasAtAnyLevel(double level) {
    ErrorFit fit = ErrorFit.NONE.cleared(1, 2);
    for (int round = 0; round < 2000; round++) {
      double offset = random.nextGaussian();
      fit =
          fit.after(
              1,
              new double[] {level + random.nextGaussian(), offset},
              3 + 0.5 * offset + 0.1 * random.nextGaussian(),
              1);
    }
    ErrorFit.Prediction found =
        fit.predict(new double[] {level, 2}, new ErrorFit.Shrinkage(1, 1), 1, 0.1, 0.1);
    assertThat(found.tilt()).isCloseTo(1, within(0.02));
    assertThat(found.bias()).isCloseTo(3, within(0.02));
  }

  @ParameterizedTest
  @CsvSource({"-Infinity, Infinity", "0, Infinity", "-Infinity, 1", "0, 1"})
  void aRootScaleRisesAndHasAnInverse(double lower, double upper) {
    RootScale scale = RootScale.of(new Range(lower, upper));
    for (double value = 0.05; value < 0.9; value += 0.1) {
      assertThat(scale.to(value)).isLessThan(scale.to(value + 0.01));
      assertThat(scale.from(scale.to(value))).isCloseTo(value, within(1e-14));
    }
    assertThat(scale.from(Double.NEGATIVE_INFINITY)).isEqualTo(lower);
  }

  @Test
  void anErrorAtABoundStandsForAllThatLiesBeyondIt() {
    double[] masses = PlacedError.BINS.empty().masses(1);
    assertThat(PlacedError.of(-1, 0, masses).mean()).isEqualTo(-1);
    PlacedError cut = PlacedError.of(-1, -1, masses);
    assertThat(cut.mean()).isBetween(-2.5, -1.5);
    assertThat(Vectors.sum(cut.shares())).isCloseTo(1, within(1e-12));
    assertThat(Arrays.copyOfRange(cut.shares(), PlacedError.BINS.holding(-1) + 1, masses.length))
        .containsOnly(0);
  }

  @Test
  void theRecentSizeFollowsAChangeSoonerThanTheLastingOne() {
    TrackErrors.View round = new TrackErrors.View(MEMBERS, 0, new double[2], 1, 1);
    ErrorSizes sizes = ErrorSizes.NONE;
    for (int t = 0; t < 530; t++) {
      sizes = sizes.after(round, t < 500 ? 1 : 4);
    }
    assertThat(sizes.recentError(1)).isBetween(3.3, 4.0);
    assertThat(sizes.lastingError(1)).isBetween(1.2, 2.0);
  }

  /** The outcome is 5 above both points, with an sd of 2. Bounds are four standard errors. */
  @Test
  void aCalibrationLearnsTheCentreAndTheWidthFromPoints() {
    Calibration calibration =
        new Calibration(TrackErrors.blank(RootScale.of(Range.ALL)), GroupErrors.NONE);
    DoubleSummaryStatistics shifts = new DoubleSummaryStatistics();
    int inside = 0;
    for (int t = 0; t < 3000; t++) {
      double truth = 10 * random.nextGaussian();
      MemberMoments moments =
          new MemberMoments(MEMBERS, new double[] {truth - 5.1, truth - 4.9}, new double[2]);
      Calibration.Fit fit =
          Calibration.Fit.of(calibration.fit(moments, new boolean[2], Vectors.even(2)).toArray());
      double[] band = calibration.quantiles(fit, new double[] {0.05, 0.5, 0.95});
      double outcome = truth + 2 * random.nextGaussian();
      if (t >= 1000) {
        shifts.accept(band[1] - truth);
        inside += band[0] <= outcome && outcome <= band[2] ? 1 : 0;
      }
      calibration = calibration.after(moments, new boolean[2], fit, outcome, t);
    }
    assertThat(shifts.getAverage()).isCloseTo(0, within(0.18));
    assertThat(inside).isBetween(1746, 1854);
  }
}
