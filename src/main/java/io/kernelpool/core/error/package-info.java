/** How input is refused, and why. */
@NullMarked
package io.kernelpool.core.error;

import org.jspecify.annotations.NullMarked;
