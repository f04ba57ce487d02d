/** What is kept of rounds that have settled. */
@NullMarked
package io.kernelpool.engine.state.settled;

import org.jspecify.annotations.NullMarked;
