package io.kernelpool.price.feed;

import io.kernelpool.core.input.Tick;
import io.kernelpool.price.calendar.Bar;

/**
 * A moment at which a series' rounds move on.
 *
 * @param bar with no {@code bar} setting, it starts and ends at the price's time
 * @param tick the bar's last, or its first where prices resume
 */
public record BarStep(Kind kind, Bar bar, Tick tick) {
  /** What happened to the bar. */
  public enum Kind {
    CLOSED,
    /** It has its first price, and the bar before it had none. */
    RESUMED
  }

  public long time() {
    return kind == Kind.RESUMED ? bar.start() : bar.end();
  }
}
