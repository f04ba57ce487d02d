package io.kernelpool.core.distribution;

import io.kernelpool.core.math.StandardNormal;
import io.kernelpool.core.value.Require;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A normal distribution; a standard deviation of 0 makes it a point. */
public final class Normal implements ScalarDistribution {
  private final double mean;
  private final double sd;

  Normal(double mean, double sd) {
    this.mean = mean;
    this.sd = sd;
  }

  public static Normal of(double mean, double sd) {
    return new Normal(Require.number("mean", mean), Require.nonNegative("sd", sd));
  }

  @Override
  public double mean() {
    return mean;
  }

  public double sd() {
    return sd;
  }

  @Override
  public double variance() {
    return sd * sd;
  }

  @Override
  public int numbers() {
    return 2;
  }

  @Override
  public double cdf(double x) {
    if (sd == 0) {
      return x >= mean ? 1 : 0;
    }
    return StandardNormal.cdf((x - mean) / sd);
  }

  @Override
  public double quantile(double level) {
    return mean + sd * StandardNormal.quantile(level);
  }

  @Override
  public double shortfall(double x) {
    return StandardNormal.shortfall(x - mean, sd);
  }

  @Override
  public double excess(double x) {
    return StandardNormal.shortfall(mean - x, sd);
  }

  @Override
  public double meanDistance(double x) {
    return StandardNormal.meanDistance(x - mean, sd);
  }

  @Override
  public double[] knots() {
    if (sd <= Math.ulp(mean)) {
      return sd == 0
          ? new double[] {mean}
          : new double[] {mean - 9 * Math.ulp(mean), mean, mean + 9 * Math.ulp(mean)};
    }
    // Multiples of a power of two, so that the components of a mixture share most of their knots.
    double step = Math.scalb(1.0, Math.getExponent(1.5 * sd));
    double first = Math.floor((mean - StandardNormal.REACH * sd) / step);
    double[] knots = new double[(int) (2 * StandardNormal.REACH * sd / step) + 3];
    Arrays.setAll(knots, i -> (first + i) * step);
    return knots;
  }

  @Override
  public Normal affine(double shift, double scale) {
    return new Normal(shift + scale * mean, scale * sd);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Normal that
        && Double.compare(mean, that.mean) == 0
        && Double.compare(sd, that.sd) == 0;
  }

  @Override
  public int hashCode() {
    return 31 * Double.hashCode(mean) + Double.hashCode(sd);
  }
}
