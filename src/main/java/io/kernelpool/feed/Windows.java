package io.kernelpool.feed;

import io.kernelpool.distribution.Reason;
import io.kernelpool.distribution.Sample;
import io.kernelpool.event.Forecast;
import io.kernelpool.event.Limits;
import io.kernelpool.event.Tick;
import java.util.Arrays;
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

  /** 100 × the change in log rate. */
  public static double logReturn(double from, double to) {
    return 100 * (Math.log(to) - Math.log(from));
  }

  /** The members' forecasts from the returns before index {@code end}, issued at a tick. */
  public List<Forecast> forecasts(double[] returns, int end, Tick issuedAt, String target) {
    return lengths.stream()
        .map(
            length ->
                new Forecast(
                    issuedAt.series(),
                    target,
                    1,
                    "window-" + length,
                    issuedAt.time(),
                    true,
                    Sample.of(Arrays.copyOfRange(returns, end - length, end)),
                    issuedAt.origin()))
        .toList();
  }
}
