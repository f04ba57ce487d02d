package io.kernelpool.core.distribution;

import io.kernelpool.core.math.StandardNormal;
import io.kernelpool.core.math.Vectors;

/**
 * Quantiles of a mixture of normals by Halley's method, which usually takes three evaluations of
 * the CDF where a search takes fifteen. It gives up wherever the mixture is not well behaved.
 */
final class NormalQuantiles {
  private static final int MOST_STEPS = 8;

  /** In units of the least sd. The error after a step is about its cube. */
  private static final double LAST_STEP = 2e-6;

  /** Where the CDF is this flat, rounding decides which x reaches the level. */
  private static final double FLATTEST = 1e-4;

  private final double[] shares;
  private final double[] means;
  private final double[] sds;
  private final double leastSd;
  private final double mean;
  private final double sd;

  NormalQuantiles(Mixture mixture, double[] shares) {
    this.shares = shares;
    means = mixture.means();
    sds = mixture.sds();
    leastSd = Vectors.min(sds);
    mean = mixture.mean();
    sd = Math.sqrt(mixture.variance());
  }

  /** NaN where it gives up. */
  double at(double level) {
    double x = mean + sd * StandardNormal.quantile(level);
    for (int steps = 0; steps < MOST_STEPS && leastSd > 0; steps++) {
      double miss = -level;
      double density = 0;
      double bend = 0;
      for (int i = 0; i < shares.length; i++) {
        double z = (x - means[i]) / sds[i];
        double own = shares[i] * StandardNormal.density(z) / sds[i];
        miss += shares[i] * StandardNormal.cdf(z);
        density += own;
        bend -= own * z / sds[i];
      }
      if (!(density * leastSd > FLATTEST)) {
        break;
      }
      double newton = miss / density;
      x -= newton / (1 - newton * bend / density / 2);
      if (Math.abs(newton) < LAST_STEP * leastSd) {
        return x;
      }
    }
    return Double.NaN;
  }
}
