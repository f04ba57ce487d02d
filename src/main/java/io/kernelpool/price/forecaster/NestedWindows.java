package io.kernelpool.price.forecaster;

import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.math.Lists;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rolling windows of one past. Each is part of the next, so they are sorted together, once. */
final class NestedWindows {
  private final List<Integer> lengths;
  private final double[] returns;
  private @Nullable Sample longest;

  /** For lengths in increasing order. */
  NestedWindows(List<Integer> lengths, double[] returns) {
    this.lengths = lengths;
    this.returns = returns;
  }

  /** The last so many returns; there must be enough. */
  Sample last(int length) {
    if (longest == null) {
      List<Integer> full = Lists.filter(lengths, each -> each <= returns.length);
      longest =
          Sample.of(
              Arrays.copyOfRange(
                  returns, returns.length - full.get(full.size() - 1), returns.length));
    }
    return longest.suffix(length);
  }
}
