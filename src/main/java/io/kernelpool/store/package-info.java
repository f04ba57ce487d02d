/** The engine's state as bytes in a key-value store. */
@NullMarked
package io.kernelpool.store;

import org.jspecify.annotations.NullMarked;
