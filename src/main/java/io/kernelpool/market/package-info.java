/** When a market trades, how its time is cut into bars, and what is forecast from them. */
@NullMarked
package io.kernelpool.market;

import org.jspecify.annotations.NullMarked;
