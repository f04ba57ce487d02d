/** The paper's five schemes, and the guard on its dynamic weights. */
@NullMarked
package io.kernelpool.pool.scheme.paper;

import org.jspecify.annotations.NullMarked;
