package io.kernelpool.engine.alerts;

import static io.kernelpool.pool.round.PoolSettings.FALSE_ALARMS;

import io.kernelpool.engine.result.Alert;
import io.kernelpool.engine.series.Series;
import java.time.Duration;

/** How many false alerts a track may raise. */
final class Budget {
  /** With bars, a track raises at most one false {@code action} alert in this time. */
  static final long MILLIS = Duration.ofDays(30).toMillis();

  /**
   * Calibration, {@code outperformed}, {@code risk-understated} and {@code disagreement} have a
   * quarter each.
   */
  static final int SHARES = 4;

  private Budget() {}

  /** The rounds that should pass between one watch's false alarms; infinite where it is off. */
  static double roundsBetween(Series series, Alert.Subject subject) {
    double rounds = 1000 / series.settings().get(FALSE_ALARMS);
    long bar = series.prices().barMillis();
    return bar == 0 || subject.isMember()
        ? rounds
        : Math.max(rounds, (double) SHARES * MILLIS / bar);
  }
}
