package io.kernelpool.core.math;

import java.util.function.DoubleUnaryOperator;

/** Ten-point Gauss–Legendre integration, panel by panel. */
public final class Quadrature {
  private static final double[] NODES = {
    0.14887433898163122,
    0.4333953941292472,
    0.6794095682990244,
    0.8650633666889845,
    0.9739065285171717
  };
  private static final double[] WEIGHTS = {
    0.29552422471475287,
    0.26926671930999635,
    0.21908636251598204,
    0.1494513491505806,
    0.06667134430868814
  };

  /** Rules on the interval from 0 to 1, as a node, its weight, the next node and so on. */
  public static final double[] TEN_POINTS = onUnitInterval(NODES, WEIGHTS);

  public static final double[] SIX_POINTS =
      onUnitInterval(
          new double[] {0.2386191860831969, 0.6612093864662645, 0.932469514203152},
          new double[] {0.46791393457269104, 0.3607615730481386, 0.17132449237917036});

  public static final double[] FOUR_POINTS =
      onUnitInterval(
          new double[] {0.3399810435848563, 0.8611363115940526},
          new double[] {0.6521451548625461, 0.3478548451374538});

  private static final int MOST_DOUBLINGS = 300;

  private Quadrature() {}

  private static double[] onUnitInterval(double[] nodes, double[] weights) {
    double[] rule = new double[4 * nodes.length];
    for (int k = 0; k < nodes.length; k++) {
      rule[4 * k] = (1 - nodes[k]) / 2;
      rule[4 * k + 2] = (1 + nodes[k]) / 2;
      rule[4 * k + 1] = weights[k] / 2;
      rule[4 * k + 3] = weights[k] / 2;
    }
    return rule;
  }

  /** The integral from the first knot to the last of a function that is smooth between knots. */
  public static double over(double[] knots, DoubleUnaryOperator function) {
    double sum = 0;
    for (int i = 1; i < knots.length; i++) {
      sum += panel(knots[i - 1], knots[i], function);
    }
    return sum;
  }

  /** The integral outside the knots of a non-negative function that decays there. */
  public static double beyond(double[] knots, DoubleUnaryOperator function) {
    double first = knots[0];
    double last = knots[knots.length - 1];
    return tail(first, first - last, function) + tail(last, last - first, function);
  }

  private static double tail(double start, double span, DoubleUnaryOperator function) {
    double sum = 0;
    double from = start;
    double step = span / 2;
    for (int i = 0; i < MOST_DOUBLINGS; i++, from += step, step *= 2) {
      double part = Math.abs(panel(from, from + step, function));
      if (!(part > 1e-12 * sum && Double.isFinite(part))) {
        break;
      }
      sum += part;
    }
    return sum;
  }

  private static double panel(double from, double to, DoubleUnaryOperator function) {
    double half = (to - from) / 2;
    double middle = from + half;
    double sum = 0;
    for (int k = 0; k < NODES.length; k++) {
      double offset = half * NODES[k];
      sum +=
          WEIGHTS[k]
              * (function.applyAsDouble(middle - offset) + function.applyAsDouble(middle + offset));
    }
    return half * sum;
  }
}
