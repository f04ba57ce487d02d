/** State whose changes can be taken back, and that need not all be in memory. */
@NullMarked
package io.kernelpool.engine.state.undo;

import org.jspecify.annotations.NullMarked;
