/** The quantile average by skill, as it is and stretched to its errors. */
@NullMarked
package io.kernelpool.pool.scheme.rescaled;

import org.jspecify.annotations.NullMarked;
