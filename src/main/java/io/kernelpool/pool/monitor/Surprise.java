package io.kernelpool.pool.monitor;

import io.kernelpool.core.distribution.Categorical;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.LinearPool;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.distribution.VectorSample;
import io.kernelpool.core.math.StandardNormal;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.value.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where an outcome fell in a forecast, as figures that are standard normal if it is calibrated.
 *
 * @param standing what the rank is made of
 * @param rank the probability integral transform (PIT), uniform under calibration; for vectors and
 *     unordered labels, the outcome's rank from most to least expected
 * @param size large in absolute value where the outcome was unexpected
 * @param directions per axis, positive where the outcome lay above the forecast
 * @param literal the same with samples read as the forecast itself, not as draws from it; null if
 *     there is no sample, or if that reading makes the outcome impossible
 */
public record Surprise(
    Standing standing, double rank, double size, double[] directions, @Nullable Surprise literal) {
  /** No single outcome can raise an alert, however far out it falls. */
  private static final double LARGEST = 3;

  private static final int MOST_AXES = 16;
  private static final double[] UNORDERED = {};

  /**
   * The forecast's probability below the outcome, and at it; and that of one draw, for a sample.
   */
  public record Standing(double below, double tied, double drawShare) {
    /**
     * A sample of M draws misses the outcome 2 times in M + 1 even when all come from the truth, so
     * the outcome counts as one more draw.
     */
    public double rank(double noise) {
      return (below + noise * (tied + drawShare)) / (1 + drawShare);
    }
  }

  /**
   * The surprise for a linear pool of forecasts.
   *
   * @param order the labels in order, or empty if they have none
   * @param noise uniform on (0, 1), to break ties
   */
  public static Surprise of(
      List<Distribution> forecasts,
      double[] weights,
      Value outcome,
      List<String> order,
      double noise) {
    if (outcome instanceof Value.Scalar scalar) {
      return ofNumber(forecasts, weights, scalar.number(), noise);
    }
    Distribution pool = LinearPool.of(forecasts, weights);
    if (outcome instanceof Value.Label label) {
      return ofLabel((Categorical) pool, label.label(), order, noise);
    }
    return ofVector((VectorSample) pool, outcome.toArray(), noise);
  }

  private static Surprise ordered(Standing standing, double noise) {
    double rank = standing.rank(noise);
    double score = normalScore(rank);
    return new Surprise(standing, rank, score, new double[] {score}, null);
  }

  private static Surprise unordered(Standing standing, double noise, double[] directions) {
    double rank = standing.rank(noise);
    return new Surprise(standing, rank, normalScore((1 + rank) / 2), directions, null);
  }

  private static double normalScore(double rank) {
    return Math.max(-LARGEST, Math.min(LARGEST, StandardNormal.quantile(Math.min(1, rank))));
  }

  private static Surprise ofNumber(
      List<Distribution> forecasts, double[] weights, double outcome, double noise) {
    double below = 0;
    double upTo = 0;
    double drawShare = 0;
    boolean onlySamples = true;
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] > 0) {
        ScalarDistribution forecast = (ScalarDistribution) forecasts.get(i);
        below += weights[i] * forecast.cdf(Math.nextDown(outcome));
        upTo += weights[i] * forecast.cdf(outcome);
        drawShare +=
            forecast instanceof Sample sample ? weights[i] * weights[i] * sample.drawShare() : 0;
        onlySamples &= forecast instanceof Sample;
      }
    }
    Surprise asDraws = ordered(new Standing(below, upTo - below, drawShare), noise);
    return drawShare > 0 && (upTo > below || !onlySamples)
        ? asDraws.orLiterally(ordered(new Standing(below, upTo - below, 0), noise))
        : asDraws;
  }

  private Surprise orLiterally(Surprise reading) {
    return new Surprise(standing, rank, size, directions, reading);
  }

  private static Surprise ofLabel(
      Categorical forecast, String outcome, List<String> order, double noise) {
    double own = forecast.probability(outcome);
    if (!order.isEmpty()) {
      double below =
          order.subList(0, order.indexOf(outcome)).stream()
              .mapToDouble(forecast::probability)
              .sum();
      return ordered(new Standing(below, own, 0), noise);
    }
    double[] probabilities =
        forecast.labels().stream().mapToDouble(forecast::probability).toArray();
    return unordered(
        among(Vectors.affine(probabilities, 0, -1), probabilities, -own, 0), noise, UNORDERED);
  }

  private static Surprise ofVector(VectorSample forecast, double[] outcome, double noise) {
    double[] shares = forecast.shares();
    Surprise asDraws = byDistance(forecast, shares, outcome, Vectors.dot(shares, shares), noise);
    return isADraw(forecast, outcome)
        ? asDraws.orLiterally(byDistance(forecast, shares, outcome, 0, noise))
        : asDraws;
  }

  private static boolean isADraw(VectorSample forecast, double[] outcome) {
    double[] firsts = forecast.axis(0);
    for (int j = 0; j < firsts.length; j++) {
      if (firsts[j] == outcome[0]
          && Value.Vector.of(forecast.draw(j)).equals(Value.Vector.of(outcome))) {
        return true;
      }
    }
    return false;
  }

  /** Ranks by distance from the mean, which takes one pass; the energy score would take M. */
  private static Surprise byDistance(
      VectorSample forecast, double[] shares, double[] outcome, double drawShare, double noise) {
    double[] mean = forecast.mean();
    double[] distances = new double[shares.length];
    double distance = 0;
    double[] directions = new double[Math.min(outcome.length, MOST_AXES)];
    for (int axis = 0; axis < outcome.length; axis++) {
      double[] draws = forecast.axis(axis);
      double centre = mean[axis] + (outcome[axis] - mean[axis]) * drawShare / (1 + drawShare);
      distance += (outcome[axis] - centre) * (outcome[axis] - centre);
      for (int j = 0; j < draws.length; j++) {
        distances[j] += (draws[j] - centre) * (draws[j] - centre);
      }
      if (axis < directions.length) {
        directions[axis] = normalScore(among(draws, shares, outcome[axis], drawShare).rank(noise));
      }
    }
    return unordered(among(distances, shares, distance, drawShare), noise, directions);
  }

  private static Standing among(double[] values, double[] shares, double value, double drawShare) {
    double below = 0;
    double tied = 0;
    for (int j = 0; j < values.length; j++) {
      // Which side a draw is on is a coin toss, so it is read from a sign bit, without a branch.
      below += shares[j] * (Double.doubleToRawLongBits(values[j] - value + 0.0) >>> 63);
      tied += values[j] == value ? shares[j] : 0;
    }
    return new Standing(below, tied, drawShare);
  }
}
