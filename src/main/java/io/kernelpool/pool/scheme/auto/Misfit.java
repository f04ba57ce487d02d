package io.kernelpool.pool.scheme.auto;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.math.FadingMean;
import io.kernelpool.core.math.Range;

/**
 * The mean square of a forecast's errors, each in the standard deviations that its 90% band
 * implied. About 90% of errors lie within 1.645 root mean squares whatever their shape, so the root
 * is the factor that would have made the band right.
 *
 * @param quick gives the factor
 * @param slow says whether to believe it
 */
record Misfit(FadingMean quick, FadingMean slow) {
  static final Misfit NONE = new Misfit(FadingMean.NONE, FadingMean.NONE);

  static final Codec<Misfit> CODEC =
      new Codec<>(
          (out, each) -> out.put(FadingMean.CODEC, each.quick).put(FadingMean.CODEC, each.slow),
          in -> new Misfit(in.get(FadingMean.CODEC), in.get(FadingMean.CODEC)));

  /** From trials: what the quick mean keeps at each fading, so that it lasts about 14. */
  private static final double QUICK_KEEP = 0.93;

  /** From trials: the same for the slow one, about 33. */
  private static final double SLOW_KEEP = 0.97;

  /** From trials: an error counts as at most this many of those that were expected. */
  private static final double LARGEST = 2.5;

  /**
   * From trials: the errors that may be expected. A worse misfit is for the shares to mend, and
   * must not linger after they have.
   */
  private static final Range EXPECTED = new Range(1, 3);

  /** From theory: the mean square of a standard normal that is cut at {@link #LARGEST}. */
  private static final double KEPT_BY_CUTTING = 0.9776;

  /**
   * From trials: a band is widened beyond this many standard errors of evidence, and fully at one
   * more.
   */
  private static final double DOUBT_OF_WIDENING = 1.5;

  /** From trials: the same for narrowing, which does more harm if it is wrong. */
  private static final double DOUBT_OF_NARROWING = 2.5;

  /**
   * From trials: the evidence starts with this many rounds against it, in which the shares settle.
   */
  private static final double CALM_ROUNDS = 4;

  /** {@code factor} is the one that applied when the error was made. */
  Misfit after(boolean fade, double error, double factor) {
    double square =
        Math.pow(Math.min(Math.abs(error), LARGEST * EXPECTED.clamp(factor)), 2) / KEPT_BY_CUTTING;
    return new Misfit(
        quick.after(fade ? QUICK_KEEP : 1, square), slow.after(fade ? SLOW_KEEP : 1, square));
  }

  /**
   * Exactly 1 unless the evidence is clear.
   *
   * @param redundancy how many errors are worth one independent error
   */
  double factor(double redundancy) {
    // From theory: a fading mean is worth twice its weight in errors, and the log of a root mean
    // square of n has a variance of 1/(2n).
    double evidence =
        logSize(slow, CALM_ROUNDS * redundancy) * Math.sqrt(4 * slow.weight() / redundancy);
    double belief = Math.abs(evidence) - (evidence > 0 ? DOUBT_OF_WIDENING : DOUBT_OF_NARROWING);
    if (belief <= 0) {
      return 1;
    }
    // From theory: Student's t at 95% lies about 1/n beyond the normal's.
    return Math.exp(
        Math.min(1, belief)
            * (logSize(quick, redundancy / 2) + redundancy / (redundancy + 2 * quick.weight())));
  }

  private static double logSize(FadingMean squares, double priorErrors) {
    return Math.log(squares.shrunkTo(1, priorErrors)) / 2;
  }
}
