package io.kernelpool.pool;

import io.kernelpool.distribution.Censored;
import io.kernelpool.distribution.Distribution;
import io.kernelpool.distribution.Normal;
import io.kernelpool.distribution.QuantileAverage;
import io.kernelpool.distribution.Range;
import io.kernelpool.distribution.ScalarDistribution;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The quantile average of a round's scalar forecasts, built when first needed. Moving it is how
 * release 1 made {@code rescaled} and {@code adjusted}, whose stored pools must still settle.
 */
public final class AverageForecast {
  private static final Normal STANDARD = Normal.of(0, 1);

  private final List<ScalarDistribution> members;
  private final Range bounds;
  private final boolean onlyScored;
  private @Nullable ScalarDistribution simplest;
  private @Nullable ScalarDistribution working;

  /** {@code onlyScored} says that the average is not published, and is scored by the plain CRPS. */
  AverageForecast(List<Distribution> members, Range bounds, boolean onlyScored) {
    this.onlyScored = onlyScored;
    this.members = members.stream().map(ScalarDistribution.class::cast).toList();
    this.bounds = bounds;
  }

  ScalarDistribution exact() {
    return onlyScored ? QuantileAverage.forScoring(members) : simplest();
  }

  private ScalarDistribution simplest() {
    if (simplest == null) {
      simplest = QuantileAverage.of(members);
    }
    return simplest;
  }

  /** The exact average where it has a simple type, else a table of its quantiles. */
  private ScalarDistribution working() {
    if (working == null) {
      working = simplest() instanceof QuantileAverage general ? general.tabulated() : simplest();
    }
    return working;
  }

  /** The absolute error that the average expects of its own mean. */
  double deviation() {
    return working().meanDistance(working().mean());
  }

  ScalarDistribution moved(Adjustment adjustment) {
    double mean = working().mean();
    if (adjustment.scale() == 0) {
      return spreadOut(adjustment);
    }
    return Censored.of(
        working().affine(mean * (1 - adjustment.scale()) + adjustment.shift(), adjustment.scale()),
        bounds);
  }

  /** A normal about the shifted mean, with the adjustment's scale as its sd. */
  ScalarDistribution spreadOut(Adjustment adjustment) {
    return Censored.of(
        STANDARD.affine(working().mean() + adjustment.shift(), adjustment.scale()), bounds);
  }
}
