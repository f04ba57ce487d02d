/** The engine over memory, with no broker, and the files that it writes. */
@NullMarked
package io.kernelpool.app.backtest;

import org.jspecify.annotations.NullMarked;
