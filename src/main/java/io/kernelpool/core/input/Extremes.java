package io.kernelpool.core.input;

import io.kernelpool.core.error.Reason;

/** The highest and the lowest of the prices that one price stands for, such as a bar's. */
public record Extremes(double high, double low) {
  public Extremes {
    Tick.requirePositive("high", high);
    Tick.requirePositive("low", low);
    if (high < low) {
      throw Reason.INVALID.because("high", high + " is below the low, " + low);
    }
  }

  public static Extremes of(double price) {
    return new Extremes(price, price);
  }

  public Extremes and(Extremes other) {
    return new Extremes(Math.max(high, other.high), Math.min(low, other.low));
  }
}
