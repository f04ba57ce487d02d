package io.kernelpool.pool.scheme.adjusted;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.math.FadingMean;

/**
 * The usual sizes on one track.
 *
 * @param recent of the calibrated forecast's errors, over about ten rounds
 * @param lasting the same over about a hundred
 * @param blind of the errors made before any outcome was known, which include the members' bias
 * @param spread of the members' offsets from their mean
 * @param deviation of the errors that the members expected
 */
record ErrorSizes(
    FadingMean recent,
    FadingMean lasting,
    FadingMean blind,
    FadingMean spread,
    FadingMean deviation) {
  static final ErrorSizes NONE =
      new ErrorSizes(
          FadingMean.NONE, FadingMean.NONE, FadingMean.NONE, FadingMean.NONE, FadingMean.NONE);

  static final Codec<ErrorSizes> CODEC =
      new Codec<>(
          (out, sizes) ->
              out.put(FadingMean.CODEC, sizes.recent)
                  .put(FadingMean.CODEC, sizes.lasting)
                  .put(FadingMean.CODEC, sizes.blind)
                  .put(FadingMean.CODEC, sizes.spread)
                  .put(FadingMean.CODEC, sizes.deviation),
          in ->
              new ErrorSizes(
                  in.get(FadingMean.CODEC),
                  in.get(FadingMean.CODEC),
                  in.get(FadingMean.CODEC),
                  in.get(FadingMean.CODEC),
                  in.get(FadingMean.CODEC)));

  /** From trials: what the recent size keeps at each round, so that it lasts about 12. */
  private static final double RECENT_KEEP = 0.92;

  /** From trials: the same for the lasting size, about 140 rounds. */
  private static final double LASTING_KEEP = 0.993;

  /** From trials: the same for the members' spread and deviation, about 33 rounds. */
  private static final double MEMBERS_KEEP = 0.97;

  /** From trials: one round may raise a usual size by at most this many times that size. */
  private static final double LARGEST = 8;

  double recentError(double guess) {
    return recent.shrunkTo(firstGuess(guess), 1);
  }

  double lastingError(double guess) {
    return lasting.shrunkTo(firstGuess(guess), 1);
  }

  /** A blind error far above the later ones was bias, which has been corrected since. */
  private double firstGuess(double guess) {
    double credible = 2 * lasting.value() + blind.value() / Math.pow(1 + lasting.weight(), 3);
    return Math.max(guess, Math.min(blind.value(), credible));
  }

  /** How far apart members and outcomes usually lie; 0 if nothing is known. */
  double usualDistance() {
    return lastingError(Math.max(spread.value(), deviation.value()));
  }

  ErrorSizes afterBlind(TrackErrors.View round, double error) {
    return after(round, recent, lasting, blind.after(RECENT_KEEP, error));
  }

  ErrorSizes after(TrackErrors.View round, double error) {
    return after(
        round, recent.after(RECENT_KEEP, error), lasting.after(LASTING_KEEP, error), blind);
  }

  private ErrorSizes after(
      TrackErrors.View round, FadingMean nextRecent, FadingMean nextLasting, FadingMean nextBlind) {
    double most = usualDistance() > 0 ? LARGEST * usualDistance() : Double.POSITIVE_INFINITY;
    return new ErrorSizes(
        nextRecent,
        nextLasting,
        nextBlind,
        spread.after(MEMBERS_KEEP, Math.min(round.spread(), most)),
        deviation.after(MEMBERS_KEEP, Math.min(round.deviation(), most)));
  }
}
