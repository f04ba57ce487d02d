package io.kernelpool.core.math;

import io.kernelpool.core.error.Reason;

/** A closed interval whose ends may be infinite. */
public record Range(double lower, double upper) {
  public static final Range ALL = new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** The numbers that a forecast may hold: room enough to square, weight and sum them. */
  public static final Range USABLE = new Range(-1e100, 1e100);

  public Range {
    if (!(lower <= upper)) {
      throw Reason.INVALID.because("lower", lower + " is above upper, " + upper);
    }
  }

  public boolean isAll() {
    return lower == Double.NEGATIVE_INFINITY && upper == Double.POSITIVE_INFINITY;
  }

  public double clamp(double value) {
    return Math.max(lower, Math.min(upper, value));
  }

  public boolean contains(double value) {
    return lower <= value && value <= upper;
  }

  @Override
  public String toString() {
    return "[" + lower + ", " + upper + "]";
  }
}
