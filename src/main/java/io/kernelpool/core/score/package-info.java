/** Kernel scores. Each rule gives a round's scores, entropies and divergences. */
@NullMarked
package io.kernelpool.core.score;

import org.jspecify.annotations.NullMarked;
