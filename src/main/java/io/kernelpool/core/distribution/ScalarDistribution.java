package io.kernelpool.core.distribution;

import io.kernelpool.core.math.Quadrature;
import io.kernelpool.core.math.Range;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.value.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** The distribution of one number X, with a finite mean. */
public sealed interface ScalarDistribution extends Distribution
    permits Censored, Mixture, Normal, PiecewiseLinear, QuantileAverage, Sample, StudentT {

  @Override
  default Shape shape() {
    return Shape.SCALAR;
  }

  /** P(X ≤ x). */
  double cdf(double x);

  /** The least x whose {@link #cdf} reaches {@code level}, for a level strictly inside (0, 1). */
  double quantile(double level);

  /** E max(x − X, 0), the area under the CDF up to x. */
  double shortfall(double x);

  /** E max(X − x, 0), the area above the CDF from x on. */
  double excess(double x);

  /**
   * Increasing points that span all the mass that matters, include every jump and kink of the CDF,
   * and lie close enough for a polynomial to follow it from one to the next.
   */
  double[] knots();

  /** The distribution of {@code shift + scale × X}, for a positive scale. */
  ScalarDistribution affine(double shift, double scale);

  /** The {@link #quantile} at each of some increasing levels. */
  default double[] quantiles(double[] levels) {
    double[] quantiles = new double[levels.length];
    Arrays.setAll(quantiles, k -> quantile(levels[k]));
    return quantiles;
  }

  /** From the first of the {@link #knots} to the last. */
  default Range span() {
    double[] knots = knots();
    return new Range(knots[0], knots[knots.length - 1]);
  }

  /** E |X − x|. */
  default double meanDistance(double x) {
    return shortfall(x) + excess(x);
  }

  default double mean() {
    double median = quantile(0.5);
    return median + (excess(median) - shortfall(median));
  }

  /** The variance, which may be infinite. */
  default double variance() {
    double mean = mean();
    CdfPieces pieces = CdfPieces.of(this);
    if (pieces != null) {
      return pieces.variance(mean);
    }
    double[] knots = Vectors.union(List.of(knots(), new double[] {mean}));
    DoubleUnaryOperator tailArea = x -> x < mean ? shortfall(x) : excess(x);
    return 2 * (Quadrature.over(knots, tailArea) + Quadrature.beyond(knots, tailArea));
  }
}
