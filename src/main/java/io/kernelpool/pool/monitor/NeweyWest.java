package io.kernelpool.pool.monitor;

import java.util.DoubleSummaryStatistics;
import java.util.OptionalDouble;

/**
 * The t statistic for the mean of an autocorrelated series, as R's {@code sandwich::NeweyWest}
 * gives it by default: AR(1) prewhitening, then a Bartlett kernel with an estimated bandwidth.
 *
 * <p>Of one scheme's scores less another's it is the Diebold–Mariano statistic. Of scores less
 * entropies it is the entropy test, where positive means overconfident.
 */
public final class NeweyWest {
  private static final int FEWEST = 4;

  /** As a share of the largest value. Differences of large numbers keep only so many digits. */
  private static final double ROUNDING = 1e-7;

  private NeweyWest() {}

  /** Empty where the series is too short or varies only by rounding. */
  public static OptionalDouble tStatistic(Sequence series) {
    long length = series.length();
    if (length < FEWEST) {
      return OptionalDouble.empty();
    }
    // The statistic has no unit, and squares of raw values could overflow.
    DoubleSummaryStatistics raw = series.statistics();
    double scale = 1 / Math.max(raw.getMax(), -raw.getMin());
    double mean = scale * raw.getAverage();
    Sequence centred = series.map(value -> scale * value - mean);
    double persistence = centred.laggedProducts(1)[1] / centred.withoutLast().laggedProducts(0)[0];
    Sequence residuals =
        centred.withoutFirst().zip(centred, (now, before) -> now - persistence * before);

    double lags = bandwidth(residuals, length);
    double[] autocovariances = residuals.laggedProducts((int) Math.min(lags, (double) length));
    double longRun = autocovariances[0];
    for (int lag = 1; lag < autocovariances.length; lag++) {
      longRun += 2 * (1 - lag / (lags + 1)) * autocovariances[lag];
    }
    double error = Math.sqrt(longRun) / (Math.abs(1 - persistence) * length);
    return error > ROUNDING && Double.isFinite(error)
        ? OptionalDouble.of(mean / error)
        : OptionalDouble.empty();
  }

  private static double bandwidth(Sequence residuals, long length) {
    double[] pilot = residuals.laggedProducts((int) (3 * Math.pow(length / 100.0, 2.0 / 9)));
    double level = pilot[0];
    double slope = 0;
    for (int lag = 1; lag < pilot.length; lag++) {
      level += 2 * pilot[lag];
      slope += 2 * lag * pilot[lag];
    }
    return Math.floor(1.1447 * Math.cbrt(Math.pow(slope / level, 2) * length));
  }
}
