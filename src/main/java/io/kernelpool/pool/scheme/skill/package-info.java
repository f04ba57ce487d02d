/** Weights by each member's record over a group. */
@NullMarked
package io.kernelpool.pool.scheme.skill;

import org.jspecify.annotations.NullMarked;
