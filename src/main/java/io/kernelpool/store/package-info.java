/** The engine's state as bytes in a key-value store, and the running of engines over one. */
@NullMarked
package io.kernelpool.store;

import org.jspecify.annotations.NullMarked;
