package io.kernelpool.pool;

import io.kernelpool.distribution.Distribution;
import io.kernelpool.distribution.Range;
import io.kernelpool.distribution.Value;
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
