/** A forecast whose centre, width and shape are learned from its own errors. */
@NullMarked
package io.kernelpool.pool.scheme.adjusted;

import org.jspecify.annotations.NullMarked;
