/** What a scheme is, what it is given, and what it decides. */
@NullMarked
package io.kernelpool.pool.round;

import org.jspecify.annotations.NullMarked;
