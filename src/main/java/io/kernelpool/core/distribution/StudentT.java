package io.kernelpool.core.distribution;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.value.Require;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.apache.commons.statistics.distribution.TDistribution;
import org.jspecify.annotations.Nullable;

/** A shifted and scaled Student t with more than one degree of freedom. */
public final class StudentT implements ScalarDistribution {
  private static final int MOST_OCTAVES = 44;

  private final TDistribution standard;
  private final double location;
  private final double scale;

  private StudentT(TDistribution standard, double location, double scale) {
    this.standard = standard;
    this.location = location;
    this.scale = scale;
  }

  /** A t distribution, or a point where the scale is 0. */
  public static ScalarDistribution of(double df, double location, double scale) {
    if (Require.number("df", df) <= 1) {
      throw Reason.INVALID.because("df", "must be above 1 for a score to exist, but is " + df);
    }
    Require.number("location", location);
    return Require.nonNegative("scale", scale) == 0
        ? Sample.point(location)
        : new StudentT(TDistribution.of(df), location, scale);
  }

  public double df() {
    return standard.getDegreesOfFreedom();
  }

  public double scale() {
    return scale;
  }

  @Override
  public double mean() {
    return location;
  }

  @Override
  public double variance() {
    return df() > 2 ? scale * scale * (df() / (df() - 2)) : Double.POSITIVE_INFINITY;
  }

  @Override
  public int numbers() {
    return 3;
  }

  @Override
  public double cdf(double x) {
    return standard.cumulativeProbability((x - location) / scale);
  }

  @Override
  public double quantile(double level) {
    return location + scale * standard.inverseCumulativeProbability(level);
  }

  @Override
  public double shortfall(double x) {
    return Math.max(x - location, 0) + tailArea(Math.abs(x - location));
  }

  @Override
  public double excess(double x) {
    return Math.max(location - x, 0) + tailArea(Math.abs(x - location));
  }

  @Override
  public double meanDistance(double x) {
    return Math.abs(x - location) + 2 * tailArea(Math.abs(x - location));
  }

  private double tailArea(double gap) {
    double z = gap / scale;
    if (z > 1e100) {
      return 0;
    }
    double area =
        (df() + z * z) / (df() - 1) * standard.density(z) - z * standard.survivalProbability(z);
    return scale * Math.max(area, 0);
  }

  /** Doubling steps, because the tails follow a power law. */
  @Override
  public double[] knots() {
    DoubleStream.Builder knots = DoubleStream.builder().add(location);
    for (int octave = -1; octave <= MOST_OCTAVES; octave++) {
      double z = Math.scalb(1.0, octave);
      knots.add(location - scale * z).add(location + scale * z);
      if (z * standard.survivalProbability(z) < 1e-13) {
        break;
      }
    }
    return Vectors.union(List.of(knots.build().toArray()));
  }

  @Override
  public StudentT affine(double shift, double factor) {
    return new StudentT(standard, shift + factor * location, factor * scale);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof StudentT that
        && Double.compare(df(), that.df()) == 0
        && Double.compare(location, that.location) == 0
        && Double.compare(scale, that.scale) == 0;
  }

  @Override
  public int hashCode() {
    return Objects.hash(df(), location, scale);
  }
}
