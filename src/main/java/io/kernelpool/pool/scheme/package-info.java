/**
 * The schemes, each with its estimators. An estimator is an immutable summary of past rounds, of
 * bounded size, that gives its next state from one more round.
 *
 * <p>A constant "from theory" follows from an argument. One "from trials" does not: it was chosen
 * on the data that the manual does not mark as held out. "A limit" only bounds the size of the
 * state.
 */
@NullMarked
package io.kernelpool.pool.scheme;

import org.jspecify.annotations.NullMarked;
