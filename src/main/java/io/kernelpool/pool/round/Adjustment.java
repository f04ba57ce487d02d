package io.kernelpool.pool.round;

import io.kernelpool.core.distribution.ScalarDistribution;
import org.jspecify.annotations.Nullable;

/**
 * How a scheme moved the members' average, and by what factor it stretched it about its mean.
 *
 * @param forecast the result, before bounds apply; null where the members and the two figures give
 *     it
 */
public record Adjustment(
    String scheme, double shift, double scale, @Nullable ScalarDistribution forecast) {}
