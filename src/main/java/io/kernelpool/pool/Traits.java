package io.kernelpool.pool;

import java.util.List;

/**
 * The single numbers that a round keeps of its members, besides their geometry. The points are
 * empty unless members are dressed. The rest is only carried, for the store's migration.
 *
 * @param means each member's mean
 * @param deviation the absolute error that the quantile average expected
 * @param points each member's point forecast before dressing; an empty array if it sent no point
 */
public record Traits(double[] means, double deviation, List<double[]> points) {
  static final Traits NONE = new Traits(new double[0], 0, List.of());

  boolean isEmpty() {
    return means.length == 0 && points.isEmpty();
  }
}
