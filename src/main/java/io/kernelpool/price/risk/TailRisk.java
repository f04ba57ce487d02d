package io.kernelpool.price.risk;

import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.math.Decimals;
import java.math.BigDecimal;

/**
 * Value at risk and expected shortfall on both sides, in the outcome's units and sign.
 *
 * @param lowerQuantile the quantile at 1 − confidence
 * @param lowerShortfall the mean of the lowest 1 − confidence of the probability
 */
public record TailRisk(
    double confidence,
    double lowerQuantile,
    double lowerShortfall,
    double upperQuantile,
    double upperShortfall) {

  /** The error of subtracting from 1 lies beyond this many decimal places. */
  private static final int PLACES = 15;

  /**
   * The shortfall is q − E max(q − X, 0) / (1 − confidence), which counts just as much of a point
   * mass at the quantile q as the tail has room for.
   */
  public static TailRisk of(ScalarDistribution forecast, double confidence) {
    double tail = tail(confidence);
    double[] quantiles = forecast.quantiles(new double[] {tail, confidence});
    return new TailRisk(
        confidence,
        quantiles[0],
        quantiles[0] - forecast.shortfall(quantiles[0]) / tail,
        quantiles[1],
        quantiles[1] + forecast.excess(quantiles[1]) / tail);
  }

  /** In decimal, so that 0.99 gives the very quantile that the level 0.01 does. */
  static double tail(double confidence) {
    return Decimals.rounded(1 - confidence, PLACES);
  }

  /** A confidence as a desk writes it: 97.5%. */
  public static String percent(double confidence) {
    return BigDecimal.valueOf(confidence).movePointRight(2).toPlainString() + "%";
  }
}
