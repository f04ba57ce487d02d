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
 * @param doubt the rounds in a row that are unlike the usual ones
 * @param lastOutcome NaN before the first, and unless outcomes are numbers
 * @param patience for how many more rounds it only watches
 */
public record TrackScale(long era, Usual usual, Doubt doubt, double lastOutcome, int patience) {
  public static final String NAME = "scale";

  private static final Codec<TrackScale> CODEC =
      new Codec<>(
          (out, scale) ->
              out.putLong(scale.era)
                  .put(FadingMean.CODEC, scale.usual.recent)
                  .put(FadingMean.CODEC, scale.usual.lasting)
                  .put(FadingMean.CODEC, scale.usual.spread)
                  .putDouble(scale.usual.largest)
                  .putDouble(scale.doubt.evidence)
                  .putDouble(scale.doubt.peak)
                  .putDouble(scale.lastOutcome)
                  .putInt(scale.patience),
          in ->
              new TrackScale(
                  in.getLong(),
                  new Usual(
                      in.get(FadingMean.CODEC),
                      in.get(FadingMean.CODEC),
                      in.get(FadingMean.CODEC),
                      in.getDouble()),
                  new Doubt(in.getDouble(), in.getDouble()),
                  in.getDouble(),
                  in.getInt()));

  public static final MemoryFormat<TrackScale> MEMORY =
      new MemoryFormat<>(NAME, 1, CODEC, blank(0, 0));

  /**
   * For a track that has learned without a scale. From trials: ten rounds show it, and until then
   * nothing may be dropped.
   */
  static final TrackScale INHERITED = blank(0, 10);

  /** From trials: what the recent sizes keep at each round. */
  private static final double KEEP = 0.8;

  /** From trials: the same for the lasting size. */
  private static final double KEEP_LASTING = 0.99;

  /** From trials: the same for the largest. */
  private static final double KEEP_LARGEST = 0.98;

  /** From trials: a round of this many times the largest size is wild. */
  private static final double WILD = 12;

  /**
   * From trials: the largest of n sizes says little, so it counts as larger by this over n cubed.
   */
  private static final double FEW_ROUNDS = 9;

  /**
   * From trials: a round of this many times the largest is evidence of a rise. A storm or a cold
   * snap brings less, and the schemes follow that.
   */
  private static final double RISE = 5;

  /** From trials: a round this many times under the usual size is evidence of a fall. */
  private static final double FALL = 2.5;

  /** From trials: the most evidence that one round gives, as a log of a factor. */
  private static final double MOST_EVIDENCE = 2.5;

  /** From trials: the evidence of a lasting change. It takes three rounds in a row, or more. */
  private static final double ENOUGH = 7;

  /** From trials: the evidence at which what is usual stops following. */
  private static final double DOUBT = 1;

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

  /** The sizes of past rounds, and of their members' spread alone. */
  public record Usual(FadingMean recent, FadingMean lasting, FadingMean spread, double largest) {
    Usual after(Size round, double peak) {
      double size = round.whole();
      return new Usual(
          recent.after(KEEP, size),
          lasting.after(KEEP_LASTING, size),
          spread.after(KEEP, round.spread),
          Math.max(KEEP_LARGEST * largest, Math.max(peak, size)));
    }

    /**
     * From a fifth after one round up to 1. A first round may have been wild, and there is little
     * to lose.
     */
    double maturity() {
      return recent.weight() * (1 - KEEP);
    }

    /**
     * By what factor a round is over the largest that was to be expected; 0 if nothing is known.
     */
    double riseTo(Size round) {
      return largest > 0
          ? round.whole() / largest / (1 + FEW_ROUNDS / Math.pow(recent.weight(), 3))
          : 0;
    }

    /**
     * By what factor a round is under the usual. The calm after a storm is not under the lasting
     * size.
     */
    double fallTo(Size round) {
      double fall = Math.min(recent.value(), lasting.value()) / round.whole();
      double ofSpread = round.spread > 0 ? spread.value() / round.spread : 0;
      return Math.min(fall, Math.max(ofSpread, fall / Math.max(1, LUCK * maturity())));
    }
  }

  /**
   * A change that may prove lasting.
   *
   * @param evidence above 0 of a rise, and below of a fall
   * @param peak what counts as the largest size if it does not
   */
  public record Doubt(double evidence, double peak) {}

  /** What a round is to the schemes. */
  public enum Verdict {
    ORDINARY,
    WILD,
    FRESH_START
  }

  /** A verdict, and the scale after it. */
  public record Judged(Verdict verdict, TrackScale next) {}

  private static TrackScale blank(long era, int patience) {
    return new TrackScale(
        era,
        new Usual(FadingMean.NONE, FadingMean.NONE, FadingMean.NONE, 0),
        new Doubt(0, 0),
        Double.NaN,
        patience);
  }

  /** 0 if unknown. */
  public double usualError() {
    return usual.recent.value();
  }

  public Judged judge(Size round) {
    double size = round.whole();
    if (size == 0) {
      return new Judged(
          Verdict.ORDINARY, new TrackScale(era, usual, doubt, round.outcome, patience));
    }
    double evidence = usual.largest == 0 || patience > 0 ? 0 : evidenceAfter(round);
    if (evidence >= ENOUGH || evidence < -ENOUGH * usual.maturity()) {
      return new Judged(Verdict.FRESH_START, blank(era + 1, 0).judge(round).next);
    }
    int left = Math.max(0, patience - 1);
    if (usual.riseTo(round) > WILD) {
      // If such rounds keep coming now and then, they are part of the track.
      return new Judged(
          Verdict.WILD,
          new TrackScale(
              era,
              usual,
              new Doubt(evidence, Math.max(doubt.peak, 2 * usual.largest)),
              lastOutcome,
              left));
    }
    return new Judged(
        Verdict.ORDINARY,
        Math.abs(evidence) > DOUBT
            ? new TrackScale(
                era, usual, new Doubt(evidence, Math.max(doubt.peak, size)), round.outcome, left)
            : new TrackScale(
                era, usual.after(round, doubt.peak), new Doubt(evidence, 0), round.outcome, left));
  }

  private double evidenceAfter(Size round) {
    double rise = usual.riseTo(round) / RISE;
    if (rise > 1) {
      return Math.max(0, doubt.evidence) + Math.min(Math.log(rise), MOST_EVIDENCE);
    }
    double fall = usual.fallTo(round) / FALL;
    // A dry spell is no change of units: 0 is the same in all.
    return fall > 1 && round.outcome != 0
        ? Math.min(0, doubt.evidence) - Math.min(Math.log(fall), MOST_EVIDENCE)
        : 0;
  }
}
