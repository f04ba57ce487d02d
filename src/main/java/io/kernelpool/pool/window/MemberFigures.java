package io.kernelpool.pool.window;

import java.util.List;

/**
 * The single numbers that a round keeps of its members, besides their geometry. The points are
 * empty unless members are dressed. The rest is only carried, for the store's migration.
 *
 * @param means each member's mean
 * @param deviation the absolute error that the quantile average expected
 * @param points each member's point forecast before dressing; an empty array if it sent no point
 */
public record MemberFigures(double[] means, double deviation, List<double[]> points) {
  static final MemberFigures NONE = new MemberFigures(new double[0], 0, List.of());

  public boolean isEmpty() {
    return means.length == 0 && points.isEmpty();
  }
}
