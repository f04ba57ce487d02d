package io.kernelpool.monitor;

import io.kernelpool.distribution.Vectors;
import java.util.Arrays;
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

  private NeweyWest() {}

  /** Empty where the series is too short or does not vary. */
  public static OptionalDouble tStatistic(double[] series) {
    int length = series.length;
    if (length < FEWEST) {
      return OptionalDouble.empty();
    }
    // The statistic has no unit, and squares of raw values could overflow.
    double[] scaled =
        Vectors.affine(series, 0, 1 / Math.max(Vectors.max(series), -Vectors.min(series)));
    double mean = Vectors.mean(scaled);
    double[] centred = Vectors.affine(scaled, -mean, 1);
    double[] lagged = Arrays.copyOf(centred, length - 1);
    double persistence = autocovariance(centred, 1) / Vectors.dot(lagged, lagged);
    double[] residuals = new double[length - 1];
    Arrays.setAll(residuals, t -> centred[t + 1] - persistence * centred[t]);

    double level = autocovariance(residuals, 0);
    double slope = 0;
    double longRun = level;
    int pilotLags = (int) (3 * Math.pow(length / 100.0, 2.0 / 9));
    for (int lag = 1; lag <= pilotLags; lag++) {
      level += 2 * autocovariance(residuals, lag);
      slope += 2 * lag * autocovariance(residuals, lag);
    }
    double lags = Math.floor(1.1447 * Math.cbrt(Math.pow(slope / level, 2) * length));
    for (int lag = 1; lag <= Math.min(lags, length); lag++) {
      longRun += 2 * (1 - lag / (lags + 1)) * autocovariance(residuals, lag);
    }
    double error = Math.sqrt(longRun) / (Math.abs(1 - persistence) * length);
    return error > 1e-14 && Double.isFinite(error)
        ? OptionalDouble.of(mean / error)
        : OptionalDouble.empty();
  }

  private static double autocovariance(double[] values, int lag) {
    double sum = 0;
    for (int t = lag; t < values.length; t++) {
      sum += values[t] * values[t - lag];
    }
    return sum;
  }
}
