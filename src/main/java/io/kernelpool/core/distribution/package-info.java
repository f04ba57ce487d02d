/** What a forecast is. Everything here is immutable, and valid once built. */
@NullMarked
package io.kernelpool.core.distribution;

import org.jspecify.annotations.NullMarked;
