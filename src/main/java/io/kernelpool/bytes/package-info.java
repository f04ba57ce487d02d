/** Compact, versioned byte layouts: the means by which anything is stored. */
@NullMarked
package io.kernelpool.bytes;

import org.jspecify.annotations.NullMarked;
