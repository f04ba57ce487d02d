/** What the engine remembers, as plain objects in memory. {@code store} maps them to bytes. */
@NullMarked
package io.kernelpool.state;

import org.jspecify.annotations.NullMarked;
