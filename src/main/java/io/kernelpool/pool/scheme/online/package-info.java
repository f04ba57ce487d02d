/** Weights by regret, with no window. */
@NullMarked
package io.kernelpool.pool.scheme.online;

import org.jspecify.annotations.NullMarked;
