package io.kernelpool.pool.scheme.rescaled;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.math.FadingMean;
import io.kernelpool.core.math.Range;
import io.kernelpool.pool.scheme.group.MemberMoments;

/** A track's recent absolute errors beside those that its forecasts promised. */
public record SpreadRecord(FadingMean realised, FadingMean promised) {
  public static final SpreadRecord NONE = new SpreadRecord(FadingMean.NONE, FadingMean.NONE);

  public static final Codec<SpreadRecord> CODEC =
      new Codec<>(
          (out, stretch) ->
              out.put(FadingMean.CODEC, stretch.realised).put(FadingMean.CODEC, stretch.promised),
          in -> new SpreadRecord(in.get(FadingMean.CODEC), in.get(FadingMean.CODEC)));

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

  /** Wild figures are cut short, so that one wrong number does little harm. */
  public SpreadRecord after(double mean, double deviation, double outcome) {
    double usual = promised.value() > 0 ? Math.max(realised.value(), promised.value()) : deviation;
    double most = usual > 0 ? MemberMoments.STRAY * usual : Double.POSITIVE_INFINITY;
    return new SpreadRecord(
        realised.after(KEEP, Math.min(Math.abs(outcome - mean), most)),
        promised.after(KEEP, Math.min(deviation, most)));
  }
}
