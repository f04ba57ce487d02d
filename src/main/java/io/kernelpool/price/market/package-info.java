/** What the built-in members know of a market in common: its seasons, its jumps and its shifts. */
@NullMarked
package io.kernelpool.price.market;

import org.jspecify.annotations.NullMarked;
