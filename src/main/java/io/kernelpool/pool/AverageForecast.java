package io.kernelpool.pool;

import io.kernelpool.core.distribution.Censored;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.QuantileAverage;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.math.Range;
import io.kernelpool.pool.round.Adjustment;
import io.kernelpool.pool.scheme.paper.QuantileCombination;
import java.util.List;

/**
 * The quantile average of a round's scalar forecasts.
 *
 * @param onlyScored whether it is not published, and is scored by the plain CRPS
 */
record AverageForecast(List<ScalarDistribution> members, Range bounds, boolean onlyScored) {
  /** The forecast of an adjustment that holds none. */
  ScalarDistribution under(Adjustment adjustment) {
    if (adjustment.scheme().equals(QuantileCombination.NAME)) {
      return onlyScored ? QuantileAverage.forScoring(members) : QuantileAverage.of(members);
    }
    ScalarDistribution exact = QuantileAverage.of(members);
    ScalarDistribution average =
        exact instanceof QuantileAverage general ? general.tabulated() : exact;
    double scale = adjustment.scale();
    return Censored.of(
        scale == 0
            ? Normal.of(average.mean() + adjustment.shift(), 0)
            : average.affine(average.mean() * (1 - scale) + adjustment.shift(), scale),
        bounds);
  }
}
