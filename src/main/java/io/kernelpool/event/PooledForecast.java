package io.kernelpool.event;

import io.kernelpool.distribution.PublishedDistribution;
import io.kernelpool.pool.Adjustment;
import io.kernelpool.risk.PriceQuantiles;
import io.kernelpool.risk.TailRisk;
import io.kernelpool.score.Geometry;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A round's combined forecast.
 *
 * @param weights by scheme, in the order of {@code members}
 * @param disagreementShares in the order of {@code members}
 * @param memberSketches a few numbers that outline each member, in the order of {@code members}
 * @param price null unless the round comes from prices
 * @param risk for each confidence in the settings
 */
public record PooledForecast(
    RoundId round,
    int revision,
    long issuedAt,
    @Nullable Long asOf,
    String scoringRule,
    String scheme,
    List<String> members,
    List<String> missing,
    Map<String, double[]> weights,
    PublishedDistribution distribution,
    Summary summary,
    double entropy,
    double memberEntropy,
    double disagreement,
    double[] disagreementShares,
    Geometry geometry,
    List<Adjustment> adjustments,
    Map<String, Double> shares,
    List<double[]> memberSketches,
    List<String> notes,
    @Nullable PriceQuantiles price,
    List<TailRisk> risk)
    implements Result {

  /** The exact pool in a few numbers. An array is empty where it would make no sense. */
  public record Summary(double[] mean, double[] sd, double[] levels, double[] quantiles) {}

  @Override
  public ResultKind kind() {
    return ResultKind.POOLED;
  }
}
