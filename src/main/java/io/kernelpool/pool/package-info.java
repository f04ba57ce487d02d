/** From a round's forecasts and a window of past rounds to each scheme's combined forecast. */
@NullMarked
package io.kernelpool.pool;

import org.jspecify.annotations.NullMarked;
