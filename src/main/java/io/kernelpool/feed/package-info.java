/** Outcomes and rolling-window forecasts made from prices alone. */
@NullMarked
package io.kernelpool.feed;

import org.jspecify.annotations.NullMarked;
