/** A backtest's figures, tests and advice. */
@NullMarked
package io.kernelpool.app.summary;

import org.jspecify.annotations.NullMarked;
