package io.kernelpool.forecaster;

import io.kernelpool.distribution.Lists;
import io.kernelpool.distribution.Sample;
import java.util.Arrays;
import java.util.List;

/** The rolling windows of one past. Each is part of the next, so they are sorted together. */
final class NestedWindows {
  private final List<Integer> lengths;
  private double[] past = {};
  private List<Sample> samples = List.of();

  /** For lengths in increasing order. */
  NestedWindows(List<Integer> lengths) {
    this.lengths = lengths;
  }

  /** The last so many returns; there must be enough. */
  Sample last(int length, double[] returns) {
    if (returns != past) {
      past = returns;
      List<Integer> full = Lists.filter(lengths, each -> each <= returns.length);
      int longest = full.get(full.size() - 1);
      samples =
          Sample.suffixes(
              Arrays.copyOfRange(returns, returns.length - longest, returns.length), full);
    }
    return samples.get(lengths.indexOf(length));
  }
}
