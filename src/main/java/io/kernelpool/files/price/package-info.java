/** Files of bars, ticks and daily rates. */
@NullMarked
package io.kernelpool.files.price;

import org.jspecify.annotations.NullMarked;
