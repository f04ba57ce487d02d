package io.kernelpool.price.forecaster;

import io.kernelpool.price.market.News;
import java.util.List;

/**
 * A round to forecast, and what is known when it is issued.
 *
 * @param position the target's place in the series' bars, empty ones included
 * @param factors for each bar up to the target, its usual size of return against other bars'
 * @param drifts for each such bar, its usual return as a share of that size
 * @param provisional what the latest returns will bring if they are real
 * @param past the latest returns, oldest first
 */
record Outlook(
    int horizon,
    long position,
    double[] factors,
    double[] drifts,
    List<News> provisional,
    double[] past,
    NestedWindows windows) {}
