/** What the engine remembers of a group, as plain objects in memory. */
@NullMarked
package io.kernelpool.engine.state;

import org.jspecify.annotations.NullMarked;
