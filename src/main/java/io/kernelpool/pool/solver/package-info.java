/** The weights that minimise a linear pool's expected score. */
@NullMarked
package io.kernelpool.pool.solver;

import org.jspecify.annotations.NullMarked;
