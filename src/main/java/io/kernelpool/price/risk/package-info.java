/**
 * A forecast as a desk reads it: prices, value at risk, expected shortfall, and their backtests.
 */
@NullMarked
package io.kernelpool.price.risk;

import org.jspecify.annotations.NullMarked;
