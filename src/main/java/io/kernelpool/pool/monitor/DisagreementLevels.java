package io.kernelpool.pool.monitor;

import io.kernelpool.core.math.Vectors;

/** When disagreement counts as far above its history, and when as usual again. */
public record DisagreementLevels(double raising, double clearing) {
  /** Fewer rounds than this say too little about what is usual. */
  public static final int FEWEST_ROUNDS = 8;

  private static final double FACTOR = 4;

  /** Multiples of the 90th percentile, which one earlier spike in the window can't inflate much. */
  public static DisagreementLevels of(double[] history) {
    double usual = Vectors.percentile(history, 0.9);
    return new DisagreementLevels(FACTOR * usual, usual);
  }
}
