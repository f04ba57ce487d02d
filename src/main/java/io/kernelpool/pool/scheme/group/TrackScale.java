package io.kernelpool.pool.scheme.group;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.bytes.MemoryFormat;
import io.kernelpool.core.math.FadingMean;

/**
 * The size of a track's rounds, by which our schemes are kept from learning too much. A round that
 * is out of all proportion teaches them nothing. After a lasting change, as of units, the track
 * starts afresh; what its group has learned has no units, and stays.
 *
 * @param era how often the track has started afresh
 * @param errors the size of its rounds, from their outcomes and their members' spread
 * @param spreads the members' spread alone
 * @param largest the largest of the recent sizes
 * @param peak the largest size while a change is in doubt, which counts once it proves to be none
 * @param evidence of a lasting change: above 0 of a rise, and below of a fall
 * @param lastOutcome NaN before the first, and unless outcomes are numbers
 * @param patience for how many more rounds it only watches
 */
public record TrackScale(
    long era,
    FadingMean errors,
    FadingMean spreads,
    double largest,
    double peak,
    double evidence,
    double lastOutcome,
    int patience) {
  public static final String NAME = "scale";

  public static final MemoryFormat<TrackScale> MEMORY =
      new MemoryFormat<>(
          NAME,
          1,
          new Codec<>(
              (out, scale) ->
                  out.putLong(scale.era)
                      .put(FadingMean.CODEC, scale.errors)
                      .put(FadingMean.CODEC, scale.spreads)
                      .putDouble(scale.largest)
                      .putDouble(scale.peak)
                      .putDouble(scale.evidence)
                      .putDouble(scale.lastOutcome)
                      .putInt(scale.patience),
              in ->
                  new TrackScale(
                      in.getLong(),
                      in.get(FadingMean.CODEC),
                      in.get(FadingMean.CODEC),
                      in.getDouble(),
                      in.getDouble(),
                      in.getDouble(),
                      in.getDouble(),
                      in.getInt())),
          blank(0));

  /**
   * For a track that has learned without a scale. From trials: ten rounds show it, and until then
   * nothing may be dropped.
   */
  static final TrackScale INHERITED =
      new TrackScale(0, FadingMean.NONE, FadingMean.NONE, 0, 0, 0, Double.NaN, 10);

  /** From trials: what the usual sizes keep at each round. */
  private static final double KEEP = 0.8;

  /** From trials: what the largest size keeps. */
  private static final double KEEP_LARGEST = 0.98;

  /** From trials: a round of this many times the largest size is wild. */
  private static final double WILD = 12;

  /**
   * From trials: the largest of n sizes says little, so that factor grows by this over n squared.
   */
  private static final double FEW_ROUNDS = 9;

  /** From trials: a round that is this factor from the usual size begins to count as evidence. */
  private static final double UNUSUAL = 2.5;

  /** From trials: the most evidence that one round gives, as a log of a factor. */
  private static final double MOST_EVIDENCE = 2.5;

  /** From trials: the evidence of a lasting change. It takes three rounds in a row, or more. */
  private static final double ENOUGH = 7;

  /** From trials: the evidence at which a change is in doubt. */
  private static final double DOUBT = 1.3;

  /**
   * From trials: errors are often small by luck, so unless the spread fell too they must fall by
   * this factor more.
   */
  private static final double LUCK = 8;

  /**
   * One round, in the outcome's units.
   *
   * @param spread how far apart and how unsure the members were
   * @param outcome NaN unless it is a number
   */
  public record Size(double error, double spread, double outcome) {
    double whole() {
      return Math.max(error, spread);
    }
  }

  /** What a round is to the schemes. */
  public enum Verdict {
    ORDINARY,
    WILD,
    FRESH_START
  }

  /** A verdict, and the scale after it. */
  public record Judged(Verdict verdict, TrackScale next) {}

  private static TrackScale blank(long era) {
    return new TrackScale(era, FadingMean.NONE, FadingMean.NONE, 0, 0, 0, Double.NaN, 0);
  }

  /** 0 if unknown. */
  public double usualError() {
    return errors.value();
  }

  public Judged judge(Size round) {
    double size = round.whole();
    if (size == 0) {
      return new Judged(
          Verdict.ORDINARY,
          new TrackScale(era, errors, spreads, largest, peak, evidence, round.outcome, patience));
    }
    double next = errors.weight() == 0 || patience > 0 ? 0 : evidenceAfter(round);
    if (next >= ENOUGH || next < -ENOUGH * maturity()) {
      return new Judged(Verdict.FRESH_START, blank(era + 1).judge(round).next);
    }
    if (largest > 0 && size > WILD * (1 + FEW_ROUNDS / Math.pow(errors.weight(), 3)) * largest) {
      // If such rounds keep coming, they are part of the track.
      return new Judged(
          Verdict.WILD,
          new TrackScale(era, errors, spreads, 2 * largest, peak, next, lastOutcome, patience));
    }
    // While a change is in doubt, what is usual must not follow it.
    boolean inDoubt = Math.abs(next) > DOUBT;

    return new Judged(
        Verdict.ORDINARY,
        inDoubt
            ? new TrackScale(
                era, errors, spreads, largest, Math.max(peak, size), next, round.outcome, 0)
            : new TrackScale(
                era,
                errors.after(KEEP, size),
                spreads.after(KEEP, round.spread),
                Math.max(KEEP_LARGEST * largest, Math.max(peak, size)),
                0,
                next,
                round.outcome,
                Math.max(0, patience - 1)));
  }

  private double evidenceAfter(Size round) {
    double rise = round.whole() / errors.value();
    if (rise > UNUSUAL) {
      // Wet spells and busy weeks come and go, and are no larger than the last.
      return Math.max(0, evidence) + (round.whole() > largest ? evidenceOf(rise) : 0);
    }
    double fall =
        Math.min(
            1 / rise,
            Math.max(
                round.spread > 0 ? spreads.value() / round.spread : 0,
                1 / rise / Math.max(1, LUCK * maturity())));
    // A dry spell is no change of units: 0 is the same in all.
    return fall > UNUSUAL && round.outcome != 0 ? Math.min(0, evidence) - evidenceOf(fall) : 0;
  }

  /**
   * From a fifth after one round up to 1. A first round may have been wild, and there is little to
   * lose.
   */
  private double maturity() {
    return errors.weight() * (1 - KEEP);
  }

  private static double evidenceOf(double factor) {
    return Math.min(Math.log(factor / UNUSUAL), MOST_EVIDENCE);
  }
}
