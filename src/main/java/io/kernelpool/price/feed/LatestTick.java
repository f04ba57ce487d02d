package io.kernelpool.price.feed;

import io.kernelpool.core.input.Tick;
import io.kernelpool.price.calendar.Bar;
import org.jspecify.annotations.Nullable;

/**
 * All that a tick changes if it closes no bar.
 *
 * @param last the latest tick that counted
 * @param open the bar that holds it, until that closes
 * @param closedUntil the end of the last bar that closed
 */
public record LatestTick(Tick last, @Nullable Bar open, long closedUntil) {}
