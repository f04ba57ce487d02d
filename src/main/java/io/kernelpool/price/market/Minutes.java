package io.kernelpool.price.market;

import io.kernelpool.core.bytes.Codec;

/**
 * How short bars differ by the minute of the hour. Figures are released, options expire and orders
 * are timed on round minutes, so each minute starts from what is known of those as round as it.
 */
record Minutes(FadingMeans byRoundness, FadingMeans byMinute) {
  /** A minute's roundness is the first of these that divides it. */
  private static final int[] DIVISORS = {60, 30, 15, 5, 1};

  /** From trials: so many bars of a minute are worth each prior. */
  static final Minutes NONE =
      new Minutes(FadingMeans.of(DIVISORS.length, 1, 20), FadingMeans.of(60, 1, 100));

  static final Codec<Minutes> CODEC =
      new Codec<>(
          (out, all) -> {
            all.byRoundness.write(out);
            all.byMinute.write(out);
          },
          in -> new Minutes(NONE.byRoundness.read(in), NONE.byMinute.read(in)));

  /** From trials: about how many minutes of its own each mean remembers. */
  private static final double MEMORY = 1000;

  double factor(Timing timing) {
    return timing.minute() == Timing.NO_MINUTE
        ? 1
        : byMinute.mean(timing.minute(), byRoundness.relative(roundness(timing)));
  }

  /** {@code surprise} is a return's size over the one that was expected with this factor. */
  Minutes after(Timing timing, double surprise) {
    if (timing.minute() == Timing.NO_MINUTE || timing.gap() > 0) {
      return this;
    }
    double found = surprise * factor(timing);
    double weight = Math.min(1, 60 * timing.length());
    return new Minutes(
        byRoundness.after(roundness(timing), found, weight, MEMORY),
        byMinute.after(timing.minute(), found, weight, MEMORY));
  }

  private static int roundness(Timing timing) {
    int roundness = 0;
    while (timing.minute() % DIVISORS[roundness] != 0) {
      roundness++;
    }
    return roundness;
  }
}
