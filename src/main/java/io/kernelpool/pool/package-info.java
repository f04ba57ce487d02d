/** From a round's forecasts and what is known of the past to each scheme's combined forecast. */
@NullMarked
package io.kernelpool.pool;

import org.jspecify.annotations.NullMarked;
