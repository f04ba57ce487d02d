/** What a group waits for by the wall clock. */
@NullMarked
package io.kernelpool.engine.timers;

import org.jspecify.annotations.NullMarked;
