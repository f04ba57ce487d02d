package io.kernelpool.pool;

/** How a scheme moved the quantile average, and by what factor it stretched it about its mean. */
public record Adjustment(String scheme, double shift, double scale) {}
