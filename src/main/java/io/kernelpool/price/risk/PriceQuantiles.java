package io.kernelpool.price.risk;

import java.util.Arrays;

/**
 * A forecast of a return, as prices.
 *
 * @param last the price that the return starts from
 */
public record PriceQuantiles(double last, double[] levels, double[] values) {
  /** From the quantiles of 100 × the change in log rate. */
  public static PriceQuantiles of(double last, double[] levels, double[] returns) {
    double[] prices = new double[returns.length];
    // A member in the wrong units must not put an infinity on the wire.
    Arrays.setAll(prices, k -> Math.min(last * Math.exp(returns[k] / 100), Double.MAX_VALUE));
    return new PriceQuantiles(last, levels, prices);
  }
}
