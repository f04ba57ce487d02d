/** A forecast as a desk reads it: rates, value at risk, expected shortfall, and their backtests. */
@NullMarked
package io.kernelpool.risk;

import org.jspecify.annotations.NullMarked;
