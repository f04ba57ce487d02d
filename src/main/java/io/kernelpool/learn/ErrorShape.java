package io.kernelpool.learn;

import io.kernelpool.bytes.Codec;
import io.kernelpool.distribution.ScalarDistribution;
import io.kernelpool.distribution.StudentT;
import io.kernelpool.distribution.Vectors;
import java.util.Arrays;

/** A fading histogram of errors over their predicted size, shrunk towards a Student t. */
record ErrorShape(double[] counts) {
  private static final int BINS = 48;

  static final ErrorShape NONE = new ErrorShape(new double[BINS]);

  static final Codec<ErrorShape> CODEC =
      new Codec<>(
          (out, shape) -> out.putDoubles(shape.counts), in -> new ErrorShape(in.getDoubles()));

  /** From about −15 to 15, and closest in the middle. */
  private static final double[] EDGES = new double[BINS + 1];

  /** The probability of each bin under five degrees of freedom and a mean absolute value of 1. */
  private static final double[] PRIOR = new double[BINS];

  static {
    Arrays.setAll(EDGES, edge -> 0.8 * Math.sinh(0.15 * (edge - BINS / 2.0)));
    ScalarDistribution prior = StudentT.of(5, 0, 1 / 0.949);
    Arrays.setAll(PRIOR, bin -> prior.cdf(EDGES[bin + 1]) - prior.cdf(EDGES[bin]));
  }

  /**
   * What is known of one standardised error.
   *
   * @param shares of the bins, summing to 1
   * @param mean its expected value
   * @param size its expected absolute value
   */
  record Sighting(double[] shares, double mean, double size) {}

  private double[] masses(double priorRounds) {
    double[] masses = new double[BINS];
    Arrays.setAll(masses, bin -> counts[bin] + priorRounds * PRIOR[bin]);
    return masses;
  }

  /** The quantiles at some increasing levels. */
  double[] quantiles(double[] levels, double priorRounds) {
    double[] masses = masses(priorRounds);
    double total = Vectors.sum(masses);
    double[] quantiles = new double[levels.length];
    double below = 0;
    int bin = 0;
    for (int k = 0; k < levels.length; k++) {
      while (bin < BINS - 1 && below + masses[bin] < levels[k] * total) {
        below += masses[bin++];
      }
      double along = (levels[k] * total - below) / masses[bin];
      quantiles[k] = EDGES[bin] + along * (EDGES[bin + 1] - EDGES[bin]);
    }
    return quantiles;
  }

  /**
   * Places an error. An outcome at a bound says only that the error was at least so far to that
   * {@code side}, so it is spread over the bins beyond as they are filled now.
   */
  Sighting sight(double error, int side, double priorRounds) {
    int found = Arrays.binarySearch(EDGES, error);
    int own = Math.max(0, Math.min(BINS - 1, found >= 0 ? found : -found - 2));
    double[] shares = new double[BINS];
    if (side == 0) {
      shares[own] = 1;
      return new Sighting(shares, error, Math.abs(error));
    }
    double[] masses = masses(priorRounds);
    for (int bin = own; bin >= 0 && bin < BINS; bin += side) {
      shares[bin] = bin == own ? masses[bin] / 2 : masses[bin];
    }
    shares = Vectors.normalised(shares);
    double mean = 0;
    double size = 0;
    for (int bin = 0; bin < BINS; bin++) {
      double value = bin == own ? error : (EDGES[bin] + EDGES[bin + 1]) / 2;
      mean += shares[bin] * value;
      size += shares[bin] * Math.abs(value);
    }
    return new Sighting(shares, mean, size);
  }

  ErrorShape after(double keep, Sighting error) {
    double[] next = new double[BINS];
    Arrays.setAll(next, bin -> keep * counts[bin] + error.shares[bin]);
    return new ErrorShape(next);
  }
}
