package io.kernelpool.core.distribution;

import io.kernelpool.core.math.Range;
import io.kernelpool.core.math.Vectors;
import java.util.Arrays;
import java.util.List;

/** A distribution whose mass beyond a range has moved to the range's ends. */
public final class Censored implements ScalarDistribution {
  private static final double NEGLIGIBLE = 1e-17;

  private final ScalarDistribution base;
  private final Range range;
  private final double lostBelow;
  private final double lostAbove;

  private Censored(ScalarDistribution base, Range range) {
    this.base = base;
    this.range = range;
    lostBelow = Double.isFinite(range.lower()) ? base.shortfall(range.lower()) : 0;
    lostAbove = Double.isFinite(range.upper()) ? base.excess(range.upper()) : 0;
  }

  /** {@code base} clamped to {@code range}, in the simplest type that holds it. */
  public static ScalarDistribution of(ScalarDistribution base, Range range) {
    if (range.isAll()) {
      return base;
    }
    if (base instanceof Sample sample) {
      return sample.clamped(range);
    }
    Range span = base.span();
    if (span.lower() == span.upper()) {
      return Sample.point(range.clamp(span.lower()));
    }
    boolean inside =
        range.contains(span.lower())
            && range.contains(span.upper())
            && (range.lower() == Double.NEGATIVE_INFINITY
                || base.cdf(Math.nextDown(range.lower())) < NEGLIGIBLE)
            && (range.upper() == Double.POSITIVE_INFINITY || base.cdf(range.upper()) == 1);
    return inside ? base : new Censored(base, range);
  }

  ScalarDistribution base() {
    return base;
  }

  Range range() {
    return range;
  }

  @Override
  public int numbers() {
    return base.numbers();
  }

  @Override
  public double cdf(double x) {
    if (x >= range.upper()) {
      return 1;
    }
    return x < range.lower() ? 0 : base.cdf(x);
  }

  @Override
  public double quantile(double level) {
    return range.clamp(base.quantile(level));
  }

  @Override
  public double shortfall(double x) {
    double inside = range.clamp(x);
    return Math.max(0, base.shortfall(inside) - lostBelow) + Math.max(0, x - inside);
  }

  @Override
  public double excess(double x) {
    double inside = range.clamp(x);
    return Math.max(0, base.excess(inside) - lostAbove) + Math.max(0, inside - x);
  }

  @Override
  public double variance() {
    boolean closed = Double.isFinite(range.upper() - range.lower());
    return closed || Double.isFinite(base.variance())
        ? ScalarDistribution.super.variance()
        : Double.POSITIVE_INFINITY;
  }

  @Override
  public double[] knots() {
    return Vectors.union(List.of(Arrays.stream(base.knots()).map(range::clamp).toArray()));
  }

  @Override
  public Censored affine(double shift, double scale) {
    return new Censored(
        base.affine(shift, scale),
        new Range(shift + scale * range.lower(), shift + scale * range.upper()));
  }
}
