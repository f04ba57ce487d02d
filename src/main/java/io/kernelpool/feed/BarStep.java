package io.kernelpool.feed;

import io.kernelpool.event.Tick;
import io.kernelpool.market.Bar;

/**
 * A moment at which a series' rounds move on.
 *
 * @param bar with no {@code bar} setting, it starts and ends at the price's time
 * @param price the bar's last price, or its first where prices resume
 */
public record BarStep(Kind kind, Bar bar, Tick price) {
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
