/** When a market trades, how its time is cut into bars, and the settings for prices. */
@NullMarked
package io.kernelpool.price.calendar;

import org.jspecify.annotations.NullMarked;
