/** The client of a schema registry. */
@NullMarked
package io.kernelpool.wire.registry;

import org.jspecify.annotations.NullMarked;
