/** Numerical tools on plain arrays. */
@NullMarked
package io.kernelpool.core.math;

import org.jspecify.annotations.NullMarked;
