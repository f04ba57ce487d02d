package io.kernelpool.price.feed;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.input.Limits;
import java.util.List;
import java.util.stream.IntStream;

/** The lengths of the rolling windows: member {@code window-M} is the last M returns. */
public record WindowLengths(List<Integer> lengths) {
  public static final WindowLengths PAPER =
      new WindowLengths(IntStream.rangeClosed(1, 10).mapToObj(i -> 250 * i).toList());

  public WindowLengths {
    lengths = lengths.stream().distinct().sorted().toList();
    if (lengths.isEmpty()
        || lengths.get(0) < 1
        || lengths.get(lengths.size() - 1) > Limits.NUMBERS_IN_FORECAST) {
      throw Reason.INVALID.because(
          "windows", "needs lengths from 1 to " + Limits.NUMBERS_IN_FORECAST);
    }
  }

  public int longest() {
    return lengths.get(lengths.size() - 1);
  }
}
