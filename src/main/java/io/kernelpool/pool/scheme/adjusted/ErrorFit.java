package io.kernelpool.pool.scheme.adjusted;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.math.Vectors;
import java.util.Arrays;

/**
 * A fading regression, with an intercept, of the error of the members' mean. The first regressor is
 * that mean, and the others are the members' offsets from it.
 *
 * @param centred the sums about the means
 * @param squares the sum of the errors' squares about their mean
 */
record ErrorFit(Ridge centred, double[] means, double meanError, double squares, double weight) {
  static final ErrorFit NONE = new ErrorFit(Ridge.empty(1), new double[1], 0, 0, 0);

  static final Codec<ErrorFit> CODEC =
      new Codec<>(
          (out, fit) ->
              out.put(Ridge.CODEC, fit.centred)
                  .putDoubles(fit.means)
                  .putDouble(fit.meanError)
                  .putDouble(fit.squares)
                  .putDouble(fit.weight),
          in ->
              new ErrorFit(
                  in.get(Ridge.CODEC),
                  in.getDoubles(),
                  in.getDouble(),
                  in.getDouble(),
                  in.getDouble()));

  /**
   * From trials: offsets count as at least this, in squared usual errors, since tiny ones can't be
   * told from noise by their own size.
   */
  private static final double LEAST_OFFSET_SQUARE = 0.05;

  /** From trials: a bias is half believed when its square is this many times its variance. */
  private static final double BIAS_DOUBT = 6;

  /** From trials: an error this many times what the members suggest is no accident. */
  private static final double BEYOND_CHANCE = 8;

  /** A predicted error: what the regressors say, and the bias that is left. */
  record Prediction(double tilt, double bias) {
    double total() {
      return tilt + bias;
    }
  }

  /** Welford's update, which loses no digits when the mean is far from zero. */
  ErrorFit after(double keep, double[] x, double error, double rowWeight) {
    double total = keep * weight + rowWeight;
    double step = rowWeight / total;
    double[] gaps = new double[x.length];
    double[] nextMeans = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      gaps[i] = x[i] - means[i];
      nextMeans[i] = means[i] + step * gaps[i];
    }
    double gap = error - meanError;
    double spreadWeight = keep * weight * step;
    return new ErrorFit(
        centred.after(keep, gaps, gap, spreadWeight),
        nextMeans,
        meanError + step * gap,
        keep * squares + spreadWeight * gap * gap,
        total);
  }

  /** The fit with room for {@code size} regressors, of which one starts afresh. */
  ErrorFit cleared(int regressor, int size) {
    double[] nextMeans = Arrays.copyOf(means, size);
    nextMeans[regressor] = 0;
    return new ErrorFit(centred.cleared(regressor, size), nextMeans, meanError, squares, weight);
  }

  /** How far the members' mean is from its usual level, and how far it usually is. */
  double levelGap(double level) {
    return level - means[0];
  }

  double levelSpread() {
    return Math.sqrt(centred.meanSquare(0));
  }

  /**
   * How sceptical a prediction is.
   *
   * @param offsetRounds how many rounds' evidence it takes to move the offsets' slopes halfway
   * @param levelRounds the same for the level's slope
   */
  record Shrinkage(double offsetRounds, double levelRounds) {}

  /**
   * Predicts today's error.
   *
   * @param overlap how many rounds are open at once, and so share their errors
   * @param unit the size of a usual error
   * @param guess the size of error that the members suggest
   */
  Prediction predict(double[] x, Shrinkage shrinkage, int overlap, double unit, double guess) {
    double offsetSquare = LEAST_OFFSET_SQUARE * unit * unit;
    for (int i = 1; i < x.length; i++) {
      offsetSquare += centred.meanSquare(i) / (x.length - 1);
    }
    double[] penalties = new double[x.length];
    Arrays.fill(penalties, overlap * shrinkage.offsetRounds * offsetSquare);
    penalties[0] = overlap * shrinkage.levelRounds * (centred.meanSquare(0) + unit * unit);
    double[] slopes = centred.solve(new double[x.length], penalties);
    double tilt = slopes[0] * levelGap(x[0]);
    double bias = meanError;
    for (int i = 1; i < x.length; i++) {
      tilt += slopes[i] * x[i];
      bias -= slopes[i] * means[i];
    }
    double unexplained = Math.max(0, squares - Vectors.dot(slopes, centred.moments()));
    return new Prediction(
        tilt, shrunk(bias, (unexplained + guess * guess) / weight, overlap, guess));
  }

  /**
   * Keeps the share of a bias that stands out from its noise. Overlap counts twice: it leaves fewer
   * independent rounds, and they are stale by the time that they are used. The first few rounds
   * can't show their own noise, so the bias itself stands in for it.
   */
  private double shrunk(double bias, double variance, int overlap, double guess) {
    double rounds = weight / overlap;
    double signal = bias * bias;
    double noise =
        BIAS_DOUBT * variance * overlap / rounds
            + Math.min(signal, Math.pow(BEYOND_CHANCE * guess, 2)) / (rounds * rounds * rounds);
    return signal > 0 ? bias * (signal / (signal + noise)) : 0;
  }
}
