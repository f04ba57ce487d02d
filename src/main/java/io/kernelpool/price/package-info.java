/** From ticks to rounds, and from forecasts to a desk's figures. */
@NullMarked
package io.kernelpool.price;

import org.jspecify.annotations.NullMarked;
