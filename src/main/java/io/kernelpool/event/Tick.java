package io.kernelpool.event;

import io.kernelpool.distribution.Reason;

/**
 * A price.
 *
 * @param afterGap whether the return from the previous price is to be dropped
 */
public record Tick(String series, long time, double rate, boolean afterGap, Origin origin)
    implements Input {
  public Tick {
    Limits.name("series", series);
    Times.checked("at", time);
    if (!(rate > 0 && Double.isFinite(rate))) {
      throw Reason.INVALID.because("rate", "must be a positive number, not " + rate);
    }
  }
}
