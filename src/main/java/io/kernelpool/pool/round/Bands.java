package io.kernelpool.pool.round;

import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.ScalarDistribution;
import java.util.Arrays;
import java.util.List;

/** Tells whether a number lies in the central 90% of a pool, ends included, without building it. */
public final class Bands {
  private static final double LOWER = 0.05;
  private static final double UPPER = 0.95;

  /** Weights that add up to a level exactly may miss it by this much in rounding. */
  private static final double SLACK = 1e-12;

  private final List<Distribution> components;
  private final double outcome;

  /** Each component's probability of less than the outcome, and of no more; NaN until needed. */
  private final double[] below;

  private final double[] upTo;

  public Bands(List<Distribution> scalars, double outcome) {
    components = scalars;
    this.outcome = outcome;
    below = new double[scalars.size()];
    upTo = new double[scalars.size()];
    Arrays.fill(upTo, Double.NaN);
  }

  public boolean holds(double[] weights) {
    double less = 0;
    double noMore = 0;
    for (int i = 0; i < weights.length; i++) {
      ScalarDistribution component = (ScalarDistribution) components.get(i);
      if (weights[i] == 1) {
        return component.quantile(LOWER) <= outcome && outcome <= component.quantile(UPPER);
      }
      if (weights[i] > 0) {
        if (Double.isNaN(upTo[i])) {
          below[i] = component.cdf(Math.nextDown(outcome));
          upTo[i] = component.cdf(outcome);
        }
        less += weights[i] * below[i];
        noMore += weights[i] * upTo[i];
      }
    }
    return noMore >= LOWER - SLACK && less < UPPER - SLACK;
  }
}
