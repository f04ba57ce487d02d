package io.kernelpool.core.score;

import java.util.function.DoubleUnaryOperator;

/** A smooth function on an interval, to about 13 digits, from its values at Chebyshev points. */
final class Interpolant {
  static final int POINTS = 18;

  private final double[] nodes = new double[POINTS];
  private final double[] values = new double[POINTS];
  private final double[] weights = new double[POINTS];

  Interpolant(double from, double to, DoubleUnaryOperator function) {
    for (int k = 0; k < POINTS; k++) {
      nodes[k] = from + (to - from) * (1 - Math.cos(Math.PI * k / (POINTS - 1))) / 2;
      values[k] = function.applyAsDouble(nodes[k]);
    }
    // The weights are those of the nodes as rounded, which matters far from zero.
    for (int k = 0; k < POINTS; k++) {
      weights[k] = 1;
      for (int other = 0; other < POINTS; other++) {
        weights[k] *= other == k ? 1 : (to - from) / (nodes[k] - nodes[other]);
      }
    }
  }

  /** The barycentric formula; NaN at a node, or if the interval is too short to hold the nodes. */
  double at(double x) {
    double weighted = 0;
    double total = 0;
    for (int k = 0; k < POINTS; k++) {
      double share = weights[k] / (x - nodes[k]);
      weighted += share * values[k];
      total += share;
    }
    return weighted / total;
  }
}
