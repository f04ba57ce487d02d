package io.kernelpool.price.market;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.math.FadingMean;
import io.kernelpool.core.math.Range;

/**
 * How much of a return the next one takes back, as it does where closes bounce between bid and ask.
 * Returns are over their expected size.
 */
record Rebound(double last, FadingMean products, FadingMean squares) {
  static final Rebound NONE = new Rebound(0, FadingMean.NONE, FadingMean.NONE);

  static final Codec<Rebound> CODEC =
      new Codec<>(
          (out, each) ->
              out.putDouble(each.last)
                  .put(FadingMean.CODEC, each.products)
                  .put(FadingMean.CODEC, each.squares),
          in -> new Rebound(in.getDouble(), in.get(FadingMean.CODEC), in.get(FadingMean.CODEC)));

  /** From trials: a return counts as at most this many of the expected. */
  private static final Range COUNTED = new Range(-1.5, 1.5);

  /** From trials: it starts with so many bars' evidence that there is none. */
  private static final double PRIOR_BARS = 2000;

  /** From trials: what the past keeps at each bar, so that it lasts about 10,000. */
  private static final double KEEP = 0.9999;

  /** The next return's centre, over its expected size. */
  double centre() {
    return last * products.sum() / (squares.sum() + PRIOR_BARS);
  }

  Rebound after(double change) {
    double next = COUNTED.clamp(change);
    return new Rebound(next, products.after(KEEP, last * next), squares.after(KEEP, last * last));
  }
}
