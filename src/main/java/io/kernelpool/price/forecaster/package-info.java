/**
 * The built-in members, which forecast a price's returns from its past. Their constants are marked
 * as those of {@code pool.scheme} are.
 */
@NullMarked
package io.kernelpool.price.forecaster;

import org.jspecify.annotations.NullMarked;
