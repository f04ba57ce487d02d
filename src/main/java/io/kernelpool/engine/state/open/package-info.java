/** What is still open: rounds, and the outcomes and bars that wait their turn. */
@NullMarked
package io.kernelpool.engine.state.open;

import org.jspecify.annotations.NullMarked;
