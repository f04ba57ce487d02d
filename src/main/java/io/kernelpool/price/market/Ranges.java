package io.kernelpool.price.market;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.math.FadingMean;

/**
 * Turns a bar's range into the size of return that goes with it. A range says several times as much
 * of the market as the return does, and in the same units the two can be mixed freely.
 *
 * @param returns the sizes of the returns whose bars went beyond their closes, each over the usual
 * @param ranges their ranges, likewise
 */
record Ranges(FadingMean returns, FadingMean ranges) {

  static final Ranges NONE = new Ranges(FadingMean.NONE, FadingMean.NONE);

  static final Codec<Ranges> CODEC =
      new Codec<>(
          (out, each) -> out.put(FadingMean.CODEC, each.returns).put(FadingMean.CODEC, each.ranges),
          in -> new Ranges(in.get(FadingMean.CODEC), in.get(FadingMean.CODEC)));

  /** From theory: a random walk's mean range is twice its mean return's size. */
  private static final double PRIOR_RANGE = 2;

  /** From trials: how many bars that is worth. */
  private static final double PRIOR_BARS = 5;

  /** From trials: what the past keeps at each bar, so that it lasts about 500. */
  private static final double KEEP = 0.998;

  /** From trials: a bar counts as at most this many usual moves. */
  private static final double LARGEST = 8;

  /** The size of return that goes with each unit of range. */
  double share() {
    return returns.shrunkTo(1, PRIOR_BARS) / ranges.shrunkTo(PRIOR_RANGE, PRIOR_BARS);
  }

  /** After a bar whose return and excursion had these sizes, each over the usual move. */
  Ranges after(double size, double excursion) {

    double cut = Math.min(1, LARGEST / (size + excursion));
    return new Ranges(
        returns.after(KEEP, cut * size), ranges.after(KEEP, cut * (size + excursion)));
  }
}
