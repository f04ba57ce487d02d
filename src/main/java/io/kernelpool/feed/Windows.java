package io.kernelpool.feed;

import io.kernelpool.distribution.Reason;
import io.kernelpool.event.Limits;
import java.util.List;
import java.util.stream.IntStream;

/** The lengths of the rolling windows: member {@code window-M} is the last M returns. */
public record Windows(List<Integer> lengths) {
  public static final Windows PAPER =
      new Windows(IntStream.rangeClosed(1, 10).mapToObj(i -> 250 * i).toList());

  public Windows {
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
