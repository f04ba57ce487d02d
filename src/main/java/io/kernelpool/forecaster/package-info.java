/** The built-in members, which forecast a price's returns from its past. */
@NullMarked
package io.kernelpool.forecaster;

import org.jspecify.annotations.NullMarked;
