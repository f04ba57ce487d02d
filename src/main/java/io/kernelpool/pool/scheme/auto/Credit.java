package io.kernelpool.pool.scheme.auto;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.math.Range;
import io.kernelpool.core.math.StandardNormal;

/**
 * What a {@link Stretch} has gained or would have gained, in the interval score of the 90% band.
 * Members that follow their own errors have caught up by the time that it acts, so with them it
 * overshoots and runs into debt.
 */
record Credit(double balance) {
  /** From trials: a stretch starts with the credit for about fifty rounds of needless widening. */
  static final Credit FIRST = new Credit(1);

  static final Codec<Credit> CODEC =
      new Codec<>((out, each) -> out.putDouble(each.balance), in -> new Credit(in.getDouble()));

  /** From trials: about 25 rounds of a tripled variance pay off the largest debt. */
  private static final Range BALANCES = new Range(-3, 3);

  private static final double OUTSIDE = 0.1;

  /** The band's reach in standard deviations. */
  static final double REACH = StandardNormal.quantile(1 - OUTSIDE / 2);

  boolean isGood() {
    return balance > 0;
  }

  /**
   * @param error in the standard deviations that the band implied before any stretch
   * @param weight how much of an independent round this one is
   */
  Credit after(double error, double factor, double weight) {
    return new Credit(BALANCES.clamp(balance + weight * (loss(error, 1) - loss(error, factor))));
  }

  private static double loss(double error, double factor) {
    return OUTSIDE * REACH * factor + Math.max(0, Math.abs(error) - REACH * factor);
  }
}
