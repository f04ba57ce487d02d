package io.kernelpool.api;

import org.jspecify.annotations.Nullable;

/**
 * A member of one's own for series that are sent as prices, to {@linkplain
 * Extensions#registerForecaster register}. It must be thread-safe and repeatable.
 */
@FunctionalInterface
public interface CustomForecaster {
  /**
   * The forecast of the whole return over some bars, or null for none this time.
   *
   * @param returns the latest, oldest first, each 100 × the change in log rate
   */
  @Nullable Prediction forecast(double[] returns, int horizon);
}
