package io.kernelpool.risk;

import java.util.Arrays;

/**
 * A forecast of a return, as rates.
 *
 * @param last the rate that the return starts from
 */
public record PriceQuantiles(double last, double[] levels, double[] values) {
  /** From the quantiles of 100 × the change in log rate. */
  public static PriceQuantiles of(double last, double[] levels, double[] returns) {
    double[] rates = new double[returns.length];
    // A member in the wrong units must not put an infinity on the wire.
    Arrays.setAll(rates, k -> Math.min(last * Math.exp(returns[k] / 100), Double.MAX_VALUE));
    return new PriceQuantiles(last, levels, rates);
  }
}
