package io.kernelpool.pool.round;

import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.math.Range;
import io.kernelpool.core.value.Value;
import java.util.List;

/**
 * A settled round, as the schemes learn from it.
 *
 * @param components the members as they were pooled, then the reshaped forecasts
 * @param scores one per component
 */
public record Lesson(
    long observedAt,
    CombinedRound round,
    List<Distribution> components,
    Value outcome,
    double[] scores,
    Range bounds) {}
