package io.kernelpool.price.feed;

import io.kernelpool.core.input.Tick;
import io.kernelpool.price.calendar.Bar;
import org.jspecify.annotations.Nullable;

/**
 * All that a tick changes if it closes no bar.
 *
 * @param last the latest tick that counted, with the extremes of its bar so far
 * @param open the bar that holds it, until that closes
 * @param closedUntil the end of the last bar that closed
 */
public record LatestTick(Tick last, @Nullable Bar open, long closedUntil, Screen screen) {
  /** As {@link #undecidedFrom}: no bar is open, and no tick waits. */
  public static final long DECIDED = Long.MAX_VALUE;

  /** The earliest time at which the ticks so far may yet bring a step. */
  public long undecidedFrom() {
    Tick waiting = screen.waiting();
    return Math.min(
        open == null ? DECIDED : open.end(), waiting == null ? DECIDED : waiting.time());
  }

  LatestTick with(Screen next) {
    return new LatestTick(last, open, closedUntil, next);
  }
}
