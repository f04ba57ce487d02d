/** Ticks to bars, and bars to forecasts and outcomes. */
@NullMarked
package io.kernelpool.price.feed;

import org.jspecify.annotations.NullMarked;
