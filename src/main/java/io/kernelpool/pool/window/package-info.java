/** The settled rounds that weights are learned from. */
@NullMarked
package io.kernelpool.pool.window;

import org.jspecify.annotations.NullMarked;
