package io.kernelpool.core.value;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.math.Range;
import io.kernelpool.core.math.Vectors;

/** Guards for users' numbers, each written so that NaN fails too. */
public final class Require {
  public static final double LARGEST = Range.USABLE.upper();

  /** Rounded probabilities such as (0.33, 0.33, 0.33) are accepted; 1e-9 is for the sum's error. */
  private static final double SUM_TOLERANCE = 0.02 + 1e-9;

  private Require() {}

  public static double number(String field, double value) {
    if (!(Math.abs(value) <= LARGEST)) {
      throw Reason.INVALID.because(
          field,
          Double.isFinite(value)
              ? value + " is so large that scores would overflow (the limit is 1e100)"
              : "must be a finite number, not " + value);
    }
    return value;
  }

  public static double nonNegative(String field, double value) {
    if (number(field, value) < 0) {
      throw Reason.INVALID.because(field, "must not be negative, but is " + value);
    }
    return value;
  }

  /** A checked copy of a non-empty array. */
  public static double[] numbers(String field, double[] values) {
    if (values.length == 0) {
      throw Reason.INVALID.because(field, "must not be empty");
    }
    for (int i = 0; i < values.length; i++) {
      if (!(Math.abs(values[i]) <= LARGEST)) {
        number(field + "[" + i + "]", values[i]);
      }
    }
    return values.clone();
  }

  public static void length(String field, double[] values, int expected, String rule) {
    if (values.length != expected) {
      throw Reason.INVALID.because(
          field, "needs " + rule + " (" + expected + "), but has " + values.length);
    }
  }

  /** A checked copy of weights on any positive scale. */
  public static double[] weights(String field, double[] weights) {
    boolean anyPositive = false;
    for (int i = 0; i < weights.length; i++) {
      if (!(weights[i] >= 0 && weights[i] < Double.POSITIVE_INFINITY)) {
        nonNegative(field + "[" + i + "]", weights[i]);
      }
      anyPositive |= weights[i] > 0;
    }
    if (!anyPositive) {
      throw Reason.INVALID.because(field, "needs at least one positive entry, but sums to 0");
    }
    return weights.clone();
  }

  /** A checked copy of weights that sum to about 1. */
  public static double[] probabilities(String field, double[] probabilities) {
    double[] copy = weights(field, probabilities);
    double sum = Vectors.sum(copy);
    if (!(Math.abs(sum - 1) <= SUM_TOLERANCE)) {
      throw Reason.INVALID.because(field, "must sum to 1, but the sum is " + (float) sum);
    }
    return copy;
  }
}
