/** Compact, versioned byte layouts, and the memories that schemes and forecasters keep in them. */
@NullMarked
package io.kernelpool.core.bytes;

import org.jspecify.annotations.NullMarked;
