/** The time and the room that a round will take, so that one too large is refused. */
@NullMarked
package io.kernelpool.engine.cost;

import org.jspecify.annotations.NullMarked;
