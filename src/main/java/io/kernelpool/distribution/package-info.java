/** What a forecast and an outcome are. Everything here is immutable, and valid once built. */
@NullMarked
package io.kernelpool.distribution;

import org.jspecify.annotations.NullMarked;
