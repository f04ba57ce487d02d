package io.kernelpool.core.distribution;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.value.Require;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A forecast stated as quantiles. Levels may come in any order; values that cross are sorted. */
public final class Quantiles extends PiecewiseLinear {
  private final double[] givenLevels;
  private final double[] givenValues;

  Quantiles(double[] levels, double[] values) {
    super(sorted(values), sorted(levels));
    givenLevels = levels;
    givenValues = values;
  }

  public static Quantiles of(double[] levels, double[] values) {
    double[] checked = Require.numbers("levels", levels);
    double[] increasing = sorted(checked);
    for (int i = 0; i < increasing.length; i++) {
      if (increasing[i] < 0 || increasing[i] > 1) {
        throw Reason.INVALID.because("levels", "must lie from 0 to 1, unlike " + increasing[i]);
      }
      if (i > 0 && increasing[i] == increasing[i - 1]) {
        throw Reason.INVALID.because("levels", increasing[i] + " is listed twice");
      }
    }
    Require.length("values", values, levels.length, "one entry per level");
    return new Quantiles(checked, Require.numbers("values", values));
  }

  public double[] levels() {
    return givenLevels.clone();
  }

  public double[] values() {
    return givenValues.clone();
  }

  /** Whether a higher level was given a lower value. */
  public boolean crossed() {
    if (isSorted(givenLevels) && isSorted(givenValues)) {
      return false;
    }
    double[] levels = sorted(givenLevels);
    double[] values = sorted(givenValues);
    return IntStream.range(0, levels.length)
        .anyMatch(i -> values[Vectors.countUpTo(levels, givenLevels[i]) - 1] != givenValues[i]);
  }

  private static boolean isSorted(double[] numbers) {
    for (int i = 1; i < numbers.length; i++) {
      if (numbers[i] < numbers[i - 1]) {
        return false;
      }
    }
    return true;
  }

  /** The array itself if it is in order, as it nearly always is. */
  private static double[] sorted(double[] numbers) {
    if (isSorted(numbers)) {
      return numbers;
    }
    double[] copy = numbers.clone();
    Arrays.sort(copy);
    return copy;
  }
}
