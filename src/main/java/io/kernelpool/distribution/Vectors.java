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
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    double position = level * (sorted.length - 1);
    int below = (int) position;
    int above = Math.min(below + 1, sorted.length - 1);
    return sorted[below] + (position - below) * (sorted[above] - sorted[below]);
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
    int exponent = Math.getExponent(max(weights));
    double[] shares = new double[weights.length];
    Arrays.setAll(shares, i -> Math.scalb(weights[i], -exponent));
    double total = sum(shares);
    Arrays.setAll(shares, i -> shares[i] / total);
    return shares;
  }

  /** {@code shift + scale × value} for each value. */
  public static double[] affine(double[] values, double shift, double scale) {
    double[] moved = new double[values.length];
    Arrays.setAll(moved, i -> shift + scale * values[i]);
    return moved;
  }

  /** Every distinct value of the arrays, in increasing order. */
  public static double[] union(List<double[]> arrays) {
    double[] all = new double[arrays.stream().mapToInt(array -> array.length).sum()];
    int filled = 0;
    for (double[] array : arrays) {
      System.arraycopy(array, 0, all, filled, array.length);
      filled += array.length;
    }
    Arrays.sort(all);
    int distinct = 0;
    for (double value : all) {
      if (distinct == 0 || value != all[distinct - 1]) {
        all[distinct++] = value;
      }
    }
    return Arrays.copyOf(all, distinct);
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
