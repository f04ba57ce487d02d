package io.kernelpool.core.math;

import java.util.Arrays;

/** A step CDF: distinct increasing values, and the probability at or below each. */
public final class Steps {
  /** Sums of weights miss a round level such as 0.5 by rounding alone. */
  public static final double LEVEL_SLACK = 1e-13;

  private final double[] values;
  private final double[] levels;

  public Steps(double[] values, double[] levels) {
    this.values = values;
    this.levels = levels;
  }

  /** From the first so many of some draws that are in increasing order. */
  public static Steps ofSorted(double[] draws, int size) {
    int distinct = 1;
    for (int i = 1; i < size; i++) {
      distinct += draws[i] == draws[i - 1] ? 0 : 1;
    }
    double[] values = new double[distinct];
    double[] levels = new double[distinct];
    int last = 0;
    double count = 0;
    double previous = draws[0];
    for (int i = 0; i < size; i++) {
      last += draws[i] == previous ? 0 : 1;
      previous = draws[i];
      values[last] = previous;
      levels[last] = ++count;
    }
    // Apart from the counting, the divisions can be done several at a time.
    for (int step = 0; step <= last; step++) {
      levels[step] /= count;
    }
    return new Steps(values, levels);
  }

  public static Steps ofWeightedDraws(double[] draws, double[] weights) {
    double[] shares = Vectors.normalised(weights);
    double[] values = new double[draws.length];
    double[] levels = new double[draws.length];
    double below = 0;
    int last = -1;
    for (int draw : Sorting.order(draws)) {
      if (shares[draw] > 0) {
        last += last >= 0 && draws[draw] == values[last] ? 0 : 1;
        below += shares[draw];
        values[last] = draws[draw];
        levels[last] = below;
      }
    }
    for (int step = 0; step <= last; step++) {
      levels[step] /= below;
    }
    return trimmed(values, levels, last + 1);
  }

  public static Steps trimmed(double[] values, double[] levels, int size) {
    levels[size - 1] = 1;
    return size == values.length
        ? new Steps(values, levels)
        : new Steps(Arrays.copyOf(values, size), Arrays.copyOf(levels, size));
  }

  public int size() {
    return values.length;
  }

  public double value(int step) {
    return values[step];
  }

  /** The probability at or below a step's value. */
  public double level(int step) {
    return levels[step];
  }

  public double mass(int step) {
    return step == 0 ? levels[0] : levels[step] - levels[step - 1];
  }

  /** ∫F(1 − F), the entropy under the CRPS. */
  public double entropy() {
    double sum = 0;
    for (int step = 1; step < values.length; step++) {
      sum += (values[step] - values[step - 1]) * levels[step - 1] * (1 - levels[step - 1]);
    }
    return sum;
  }

  /** E max(x − X, 0). */
  public double shortfall(double x) {
    double sum = 0;
    double below = 0;
    for (int step = 0, end = Vectors.countUpTo(values, x); step < end; step++) {
      sum += (levels[step] - below) * (x - values[step]);
      below = levels[step];
    }
    return sum;
  }

  /** E max(X − x, 0). */
  public double excess(double x) {
    int first = Vectors.countUpTo(values, x);
    double sum = 0;
    for (int step = values.length - 1; step >= Math.max(1, first); step--) {
      sum += (levels[step] - levels[step - 1]) * (values[step] - x);
    }
    return first == 0 ? sum + levels[0] * (values[0] - x) : sum;
  }

  public double meanSquareAbout(double centre) {
    double sum = 0;
    double below = 0;
    for (int step = 0; step < values.length; step++) {
      double gap = values[step] - centre;
      sum += (levels[step] - below) * gap * gap;
      below = levels[step];
    }
    return sum;
  }

  public double[] values() {
    return values.clone();
  }

  public double[] levels() {
    return levels.clone();
  }

  public double cdf(double x) {
    int count = Vectors.countUpTo(values, x);
    return count == 0 ? 0 : levels[count - 1];
  }

  public double quantile(double level) {
    return values[Math.min(Vectors.countUpTo(levels, level - LEVEL_SLACK), size() - 1)];
  }

  /** The mixture in which {@code other} has the given share. */
  public Steps mixedWith(Steps other, double share) {
    double[] merged = new double[size() + other.size()];
    double[] mixed = new double[merged.length];
    double own = 0;
    double theirs = 0;
    int count = 0;
    for (int i = 0, j = 0; i < size() || j < other.size(); count++) {
      double x = i < size() ? values[i] : Double.POSITIVE_INFINITY;
      double y = j < other.size() ? other.values[j] : Double.POSITIVE_INFINITY;
      if (x <= y) {
        own = levels[i++];
      }
      if (y <= x) {
        theirs = other.levels[j++];
      }
      merged[count] = x < y ? x : y;
      // Both terms only grow, so rounding can't make the CDF dip.
      double level = (1 - share) * own + share * theirs;
      mixed[count] = level < 1 ? level : 1;
    }
    return trimmed(merged, mixed, count);
  }
}
