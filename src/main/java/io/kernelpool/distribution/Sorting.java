package io.kernelpool.distribution;

import java.util.Arrays;
import java.util.Comparator;

/** Sorts numbers in about linear time, several times faster than by comparisons. */
public final class Sorting {
  /** Up to this many values, insertion beats everything else. */
  private static final int SHORT = 40;

  /** Clusters within clusters this deep are left to a comparison sort, which bounds the cost. */
  private static final int DEEPEST = 3;

  private Sorting() {}

  /** The indexes of finite values in increasing order of value; ties keep their order. */
  public static int[] order(double[] values) {
    int[] order = new int[values.length];
    for (int i = 0; i < order.length; i++) {
      order[i] = i;
    }
    sort(values, order, 0, order.length, 0);
    return order;
  }

  /**
   * Each value gets a whole-number key by its place between the least and the greatest. Two
   * counting passes sort the keys, which leaves only runs of equal keys to put in order.
   */
  private static void sort(double[] values, int[] order, int from, int to, int depth) {
    int size = to - from;
    if (size <= SHORT) {
      insert(values, order, from, to);
      return;
    }
    double least = values[order[from]];
    double greatest = least;
    for (int i = from; i < to; i++) {
      double value = values[order[i]];
      if (value < least) {
        least = value;
      } else if (value > greatest) {
        greatest = value;
      }
    }
    if (least == greatest) {
      return;
    }
    int bits = Math.min(12, (Integer.SIZE - Integer.numberOfLeadingZeros(size)) / 2 + 3);
    double scale = ((1 << 2 * bits) - 1) / (greatest - least);
    if (depth == DEEPEST || Double.isInfinite(scale)) {
      compare(values, order, from, to);
      return;
    }
    long[] keyed = new long[size];
    for (int i = 0; i < size; i++) {
      int index = order[from + i];
      keyed[i] = (long) (int) ((values[index] - least) * scale) << Integer.SIZE | index;
    }
    long[] spare = new long[size];
    countingPass(keyed, spare, Integer.SIZE, bits);
    countingPass(spare, keyed, Integer.SIZE + bits, bits);
    for (int i = 0; i < size; i++) {
      order[from + i] = (int) keyed[i];
    }
    for (int i = 0; i + SHORT < size; i++) {
      long key = keyed[i] >>> Integer.SIZE;
      if (keyed[i + SHORT] >>> Integer.SIZE == key) {
        int start = i;
        while (i + 1 < size && keyed[i + 1] >>> Integer.SIZE == key) {
          i++;
        }
        sort(values, order, from + start, from + i + 1, depth + 1);
      }
    }
    insert(values, order, from, to);
  }

  private static void countingPass(long[] source, long[] target, int shift, int bits) {
    int mask = (1 << bits) - 1;
    int[] starts = new int[mask + 1];
    for (long entry : source) {
      starts[(int) (entry >>> shift) & mask]++;
    }
    for (int digit = 0, total = 0; digit <= mask; digit++) {
      int count = starts[digit];
      starts[digit] = total;
      total += count;
    }
    for (long entry : source) {
      target[starts[(int) (entry >>> shift) & mask]++] = entry;
    }
  }

  private static void insert(double[] values, int[] order, int from, int to) {
    for (int i = from + 1; i < to; i++) {
      int index = order[i];
      double value = values[index];
      int place = i;
      for (; place > from && values[order[place - 1]] > value; place--) {
        order[place] = order[place - 1];
      }
      order[place] = index;
    }
  }

  private static void compare(double[] values, int[] order, int from, int to) {
    int[] sorted =
        Arrays.stream(order, from, to)
            .boxed()
            .sorted(Comparator.comparingDouble(index -> values[index] + 0.0))
            .mapToInt(Integer::intValue)
            .toArray();
    System.arraycopy(sorted, 0, order, from, sorted.length);
  }
}
