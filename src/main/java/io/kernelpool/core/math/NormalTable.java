package io.kernelpool.core.math;

/**
 * The standard normal CDF from a table of Taylor polynomials, several times quicker than the error
 * function. Its relative error is that of the error function, whose argument is rounded.
 */
final class NormalTable {
  /** It covers standard scores up to this size. */
  static final double REACH = 8.5;

  private static final int STEPS_PER_UNIT = 64;
  private static final int TERMS = 8;
  private static final double[] COEFFICIENTS = coefficients();

  private NormalTable() {}

  /**
   * The n-th derivative of the mass beyond t is (−1)ⁿ Heₙ₋₁(t) φ(t), for the Hermite polynomial He.
   */
  private static double[] coefficients() {
    int steps = (int) (REACH * STEPS_PER_UNIT) + 1;
    double[] table = new double[steps * TERMS];
    for (int step = 0; step < steps; step++) {
      double t = (double) step / STEPS_PER_UNIT;
      table[step * TERMS] = StandardNormal.plainCdf(-t);
      double factor = StandardNormal.density(t);
      double hermite = 1;
      double earlier = 0;
      for (int n = 1; n < TERMS; n++) {
        factor /= -n;
        table[step * TERMS + n] = factor * hermite;
        double next = t * hermite - (n - 1) * earlier;
        earlier = hermite;
        hermite = next;
      }
    }
    return table;
  }

  /** P(Z > t), for t from 0 to the reach. */
  static double massBeyond(double t) {
    int step = (int) (t * STEPS_PER_UNIT + 0.5);
    double h = t - (double) step / STEPS_PER_UNIT;
    double squared = h * h;
    double[] c = COEFFICIENTS;
    int at = step * TERMS;
    double high = c[at + 4] + h * c[at + 5] + squared * (c[at + 6] + h * c[at + 7]);
    return c[at] + (h * c[at + 1] + squared * (c[at + 2] + h * c[at + 3] + squared * high));
  }
}
