package io.kernelpool.learn;

import io.kernelpool.bytes.Codec;
import io.kernelpool.distribution.Range;

/**
 * A track's recent absolute errors beside those that its forecasts promised.
 *
 * @param lastOutcome NaN before the first
 */
public record Stretch(FadingMean realised, FadingMean promised, double lastOutcome) {
  public static final Stretch NONE = new Stretch(FadingMean.NONE, FadingMean.NONE, Double.NaN);

  public static final Codec<Stretch> CODEC =
      new Codec<>(
          (out, stretch) ->
              out.put(FadingMean.CODEC, stretch.realised)
                  .put(FadingMean.CODEC, stretch.promised)
                  .putDouble(stretch.lastOutcome),
          in -> new Stretch(in.get(FadingMean.CODEC), in.get(FadingMean.CODEC), in.getDouble()));

  /** From trials: what both means keep at each round, a half-life of 12. */
  private static final double KEEP = 0.944;

  /** From trials: the members' own spread counts as this many rounds of evidence. */
  private static final double PRIOR_ROUNDS = 5;

  /** What to multiply the spread of a forecast by, if it promises this absolute error. */
  public double factor(double deviation) {
    if (promised.value() == 0 || deviation == 0) {
      return 1;
    }
    return Math.min(
        realised.shrunkTo(promised.value(), PRIOR_ROUNDS) / promised.value(),
        Range.USABLE.upper() / Math.max(deviation, 1));
  }

  public boolean[] strays(MemberMoments moments) {
    return moments.strays(realised.value(), lastOutcome);
  }

  /** Wild figures are cut short, so that one wrong number does little harm. */
  public Stretch after(double mean, double deviation, double outcome) {
    double usual = promised.value() > 0 ? Math.max(realised.value(), promised.value()) : deviation;
    double most = usual > 0 ? MemberMoments.STRAY * usual : Double.POSITIVE_INFINITY;
    return new Stretch(
        realised.after(KEEP, Math.min(Math.abs(outcome - mean), most)),
        promised.after(KEEP, Math.min(deviation, most)),
        outcome);
  }
}
