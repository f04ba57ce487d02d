package io.kernelpool.core.math;

import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.InverseErfc;

/** Functions of a standard normal Z. */
public final class StandardNormal {
  /** Beyond this many standard deviations lies less than 1e-17 of the mass. */
  public static final double REACH = 8.5;

  private static final double ROOT_TWO = Math.sqrt(2);
  private static final double PEAK = 1 / Math.sqrt(2 * Math.PI);

  private StandardNormal() {}

  public static double cdf(double z) {
    double size = Math.abs(z);
    if (size <= NormalTable.REACH) {
      double beyond = NormalTable.massBeyond(size);
      return z < 0 ? beyond : 1 - beyond;
    }
    return plainCdf(z);
  }

  public static double plainCdf(double z) {
    return Erfc.value(-z / ROOT_TWO) / 2;
  }

  public static double density(double z) {
    return PEAK * Math.exp(-z * z / 2);
  }

  public static double quantile(double level) {
    return -ROOT_TWO * InverseErfc.value(2 * level);
  }

  /** E max(gap − sd × Z, 0), for any sd ≥ 0. */
  public static double shortfall(double gap, double sd) {
    if (Math.abs(gap) >= 40 * sd) {
      return Math.max(gap, 0);
    }
    double z = gap / sd;
    return gap * cdf(z) + sd * density(z);
  }

  /** E |gap − sd × Z|, for any sd ≥ 0. */
  public static double meanDistance(double gap, double sd) {
    return Math.abs(gap) + (Math.abs(gap) > REACH * sd ? 0 : 2 * shortfall(-Math.abs(gap), sd));
  }
}
