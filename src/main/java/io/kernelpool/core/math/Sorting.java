package io.kernelpool.core.math;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Sorts numbers in about linear time, several times faster than by comparisons. */
public final class Sorting {
  /** Up to about this many values, insertion beats everything else. */
  private static final int SHORT = 32;

  /** Clusters within clusters this deep are left to a comparison sort, which bounds the cost. */
  private static final int DEEPEST = 3;

  private Sorting() {}

  /** The indexes of finite values in increasing order of value; ties keep their order. */
  public static int[] order(double[] values) {
    return order(values, values.length);
  }

  /** The same for only the first {@code size} values. */
  public static int[] order(double[] values, int size) {
    return order(values, size, 0);
  }

  /**
   * Each value gets a whole-number key by its place between the least and the greatest. Sorting the
   * keys leaves only runs of equal keys to put in order: long ones the same way, the rest by
   * insertion.
   */
  private static int[] order(double[] values, int size, int depth) {
    if (size <= SHORT) {
      return insertionSorted(values, identity(size));
    }
    double least = values[0];
    double greatest = least;
    boolean inOrder = true;
    for (int i = 1; i < size; i++) {
      inOrder &= values[i] >= greatest;
      least = values[i] < least ? values[i] : least;
      greatest = values[i] > greatest ? values[i] : greatest;
    }
    if (inOrder) {
      return identity(size);
    }
    int bits = Math.min(12, (Integer.SIZE - Integer.numberOfLeadingZeros(size)) / 2 + 3);
    double scale = ((1 << (2 * bits)) - 1) / (greatest - least);
    if (depth == DEEPEST || Double.isInfinite(scale)) {
      return IntStream.range(0, size)
          .boxed()
          .sorted(Comparator.comparingDouble(i -> values[i] + 0.0))
          .mapToInt(Integer::intValue)
          .toArray();
    }
    int[] keys = new int[size];
    for (int i = 0; i < size; i++) {
      keys[i] = (int) ((values[i] - least) * scale);
    }
    int[] order = byKey(keys, bits);
    for (int i = 0; i + SHORT < size; i += SHORT) {
      if (keys[order[i]] == keys[order[i + SHORT]]) {
        i = sortRunAround(i, values, keys, order, depth) - SHORT;
      }
    }
    return insertionSorted(values, order);
  }

  /** A radix sort of keys that have two digits of {@code bits} bits. */
  private static int[] byKey(int[] keys, int bits) {
    int mask = (1 << bits) - 1;
    int[] lowStarts = new int[mask + 1];
    int[] highStarts = new int[mask + 1];
    for (int key : keys) {
      lowStarts[key & mask]++;
      highStarts[key >>> bits]++;
    }
    countsToStarts(lowStarts);
    countsToStarts(highStarts);
    int[] byLow = new int[keys.length];
    for (int i = 0; i < keys.length; i++) {
      byLow[lowStarts[keys[i] & mask]++] = i;
    }
    int[] order = new int[keys.length];
    for (int i : byLow) {
      order[highStarts[keys[i] >>> bits]++] = i;
    }
    return order;
  }

  private static void countsToStarts(int[] counts) {
    for (int digit = 0, total = 0; digit < counts.length; digit++) {
      int count = counts[digit];
      counts[digit] = total;
      total += count;
    }
  }

  /** Sorts the run of equal keys that holds a place, and returns where it ends. */
  private static int sortRunAround(int place, double[] values, int[] keys, int[] order, int depth) {
    int key = keys[order[place]];
    int from = place;
    int to = place;
    while (from > 0 && keys[order[from - 1]] == key) {
      from--;
    }
    while (to < order.length && keys[order[to]] == key) {
      to++;
    }
    int[] run = Arrays.copyOfRange(order, from, to);
    for (int inRun :
        order(Arrays.stream(run).mapToDouble(i -> values[i]).toArray(), run.length, depth + 1)) {
      order[from++] = run[inRun];
    }
    return to;
  }

  private static int[] insertionSorted(double[] values, int[] order) {
    for (int i = 1; i < order.length; i++) {
      int index = order[i];
      double value = values[index];
      int place = i;
      for (; place > 0 && values[order[place - 1]] > value; place--) {
        order[place] = order[place - 1];
      }
      order[place] = index;
    }
    return order;
  }

  private static int[] identity(int size) {
    int[] order = new int[size];
    for (int i = 0; i < size; i++) {
      order[i] = i;
    }
    return order;
  }
}
