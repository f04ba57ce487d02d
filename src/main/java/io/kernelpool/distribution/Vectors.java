package io.kernelpool.distribution;

import java.util.Arrays;
import java.util.List;

/** Arithmetic on plain arrays. Sums run in index order, so results repeat to the last bit. */
public final class Vectors {
  private Vectors() {}

  public static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }

  public static double mean(double[] values) {
    return sum(values) / values.length;
  }

  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  public static double min(double[] values) {
    double min = Double.POSITIVE_INFINITY;
    for (double value : values) {
      min = Math.min(min, value);
    }
    return min;
  }

  public static double max(double[] values) {
    double max = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      max = Math.max(max, value);
    }
    return max;
  }

  /** The quantile of some values, interpolating between neighbours. */
  public static double percentile(double[] values, double level) {
    int[] order = Sorting.order(values);
    double position = level * (order.length - 1);
    int below = (int) position;
    double lower = values[order[below]];
    return lower
        + (position - below) * (values[order[Math.min(below + 1, order.length - 1)]] - lower);
  }

  /** Equal weights that sum to 1. */
  public static double[] even(int size) {
    double[] weights = new double[size];
    Arrays.fill(weights, 1.0 / size);
    return weights;
  }

  /** Non-negative weights rescaled to sum to 1. */
  public static double[] normalised(double[] weights) {
    // A power of two rescales without rounding, and keeps the sum from overflowing.
    double[] shares = affine(weights, 0, Math.scalb(1.0, -Math.getExponent(max(weights))));
    double total = sum(shares);
    for (int i = 0; i < shares.length; i++) {
      shares[i] /= total;
    }
    return shares;
  }

  /** {@code shift + scale × value} for each value. */
  public static double[] affine(double[] values, double shift, double scale) {
    double[] moved = new double[values.length];
    for (int i = 0; i < moved.length; i++) {
      moved[i] = shift + scale * values[i];
    }
    return moved;
  }

  /** Every distinct value of the arrays, in increasing order. */
  public static double[] union(List<double[]> arrays) {
    int total = 0;
    for (double[] array : arrays) {
      total += array.length;
    }
    double[] all = new double[total];
    int filled = 0;
    for (double[] array : arrays) {
      System.arraycopy(array, 0, all, filled, array.length);
      filled += array.length;
    }
    double[] distinct = new double[all.length];
    int size = 0;
    for (int index : Sorting.order(all)) {
      if (size == 0 || all[index] != distinct[size - 1]) {
        distinct[size++] = all[index];
      }
    }
    return Arrays.copyOf(distinct, size);
  }

  /** How many of the sorted values are at most {@code limit}. */
  static int countUpTo(double[] sorted, double limit) {
    int low = 0;
    int high = sorted.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (sorted[middle] <= limit) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
