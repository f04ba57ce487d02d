/** The blend of the other schemes. */
@NullMarked
package io.kernelpool.pool.scheme.auto;

import org.jspecify.annotations.NullMarked;
