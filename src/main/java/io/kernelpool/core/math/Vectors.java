package io.kernelpool.core.math;

import java.util.Arrays;
import java.util.List;

/** Arithmetic on plain arrays. Sums run in index order, so results repeat to the last bit. */
public final class Vectors {
  private static final int FEW = 32;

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
    double position = level * (values.length - 1);
    int below = (int) position;
    double[] upper = largest(values, values.length - below);
    return upper[0] + (position - below) * (upper[Math.min(1, upper.length - 1)] - upper[0]);
  }

  /**
   * So many of the largest values, in increasing order. A few are found without sorting the rest.
   */
  private static double[] largest(double[] values, int count) {
    double[] kept = new double[count];
    if (count > FEW) {
      int[] order = Sorting.order(values);
      Arrays.setAll(kept, i -> values[order[values.length - count + i]]);
      return kept;
    }
    Arrays.fill(kept, Double.NEGATIVE_INFINITY);
    for (double value : values) {
      if (value > kept[0]) {
        int place = 0;
        for (; place + 1 < count && kept[place + 1] < value; place++) {
          kept[place] = kept[place + 1];
        }
        kept[place] = value;
      }
    }
    return kept;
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

  /** The values at some indexes. */
  public static double[] picked(double[] values, int[] indexes) {
    double[] picked = new double[indexes.length];
    for (int i = 0; i < picked.length; i++) {
      picked[i] = values[indexes[i]];
    }
    return picked;
  }

  /** A copy with one value changed. */
  public static double[] replacing(double[] values, int index, double value) {
    double[] copy = values.clone();
    copy[index] = value;
    return copy;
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
  public static int countUpTo(double[] sorted, double limit) {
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
