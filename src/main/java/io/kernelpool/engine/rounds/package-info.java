/** The life of a series' rounds: admitted, published, settled and retired. */
@NullMarked
package io.kernelpool.engine.rounds;

import org.jspecify.annotations.NullMarked;
