package io.kernelpool.pool.scheme.adjusted;

import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.distribution.StudentT;
import io.kernelpool.core.math.FadingHistogram;
import io.kernelpool.core.math.Vectors;
import java.util.stream.IntStream;

/**
 * An error over its predicted size, placed among the bins of the errors' shape.
 *
 * @param shares of the bins, summing to 1
 * @param mean its expected value
 * @param size its expected absolute value
 */
record PlacedError(double[] shares, double mean, double size) {
  /**
   * From theory: it makes a mean absolute value of 1. The five degrees of freedom are from trials.
   */
  private static final ScalarDistribution PRIOR = StudentT.of(5, 0, 1 / 0.949);

  /** From about −15 to 15, and closest in the middle. */
  static final FadingHistogram.Bins BINS =
      FadingHistogram.Bins.of(
          IntStream.rangeClosed(-24, 24)
              .mapToDouble(edge -> 0.8 * Math.sinh(0.15 * edge))
              .toArray(),
          (from, to) -> PRIOR.cdf(to) - PRIOR.cdf(from));

  /**
   * An outcome at a bound says only that the error was at least so far to that {@code side}, so it
   * is spread over the bins beyond, by the {@code masses} that they have now.
   */
  static PlacedError of(double error, int side, double[] masses) {
    int own = BINS.holding(error);
    double[] shares = new double[masses.length];
    if (side == 0) {
      shares[own] = 1;
      return new PlacedError(shares, error, Math.abs(error));
    }
    for (int bin = own; bin >= 0 && bin < masses.length; bin += side) {
      shares[bin] = bin == own ? masses[bin] / 2 : masses[bin];
    }
    shares = Vectors.normalised(shares);
    double mean = 0;
    double size = 0;
    for (int bin = 0; bin < masses.length; bin++) {
      double value = bin == own ? error : (BINS.edges()[bin] + BINS.edges()[bin + 1]) / 2;
      mean += shares[bin] * value;
      size += shares[bin] * Math.abs(value);
    }
    return new PlacedError(shares, mean, size);
  }
}
