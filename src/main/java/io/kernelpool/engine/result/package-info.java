/** What the engine publishes, free of any wire format. */
@NullMarked
package io.kernelpool.engine.result;

import org.jspecify.annotations.NullMarked;
