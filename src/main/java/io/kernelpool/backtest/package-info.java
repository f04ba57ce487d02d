/** The engine over memory, with no broker, and what is made of its results. */
@NullMarked
package io.kernelpool.backtest;

import org.jspecify.annotations.NullMarked;
