package io.kernelpool.pool.solver;

import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.score.Geometry;
import java.util.Arrays;
import java.util.concurrent.atomic.LongAdder;
import org.slf4j.LoggerFactory;

/**
 * Minimises a linear pool's expected score w′s − ½ w′dw over weights that are non-negative and sum
 * to 1. Of several optima it takes the most even. Safe to share between threads.
 *
 * <p>Every answer is checked by its optimality gap. One that misses is sought again from another
 * start.
 */
public final class WeightSolver {
  /** The largest optimality gap allowed, as a share of the largest divergence. */
  public static final double TOLERANCE = 1e-7;

  /** Figures closer than this share of their size differ by rounding alone. */
  private static final double TIE = 1e-12;

  private final LongAdder solved = new LongAdder();
  private final LongAdder repaired = new LongAdder();
  private final LongAdder failed = new LongAdder();

  public double[] solve(double[] scores, Geometry geometry) {
    double unit = geometry.largestDivergence();
    double size = Math.max(Vectors.max(scores), -Vectors.min(scores));
    if (unit <= 1e-15 * size || unit < Double.MIN_NORMAL) {
      return sharedByLeast(scores);
    }
    double[] excess = Vectors.affine(scores, -Vectors.min(scores), 1);
    QuadraticProgram program = new QuadraticProgram(excess, geometry);
    double[] weights = evenAmongTwins(program.solve(), excess, geometry, size);
    double gap = gap(weights, excess, geometry);
    solved.increment();
    if (!(gap <= TOLERANCE * unit)) {
      repaired.increment();
      double[] second = evenAmongTwins(program.solveAnotherWay(), excess, geometry, size);
      double secondGap = gap(second, excess, geometry);
      if (secondGap < gap || Double.isNaN(gap)) {
        weights = second;
        gap = secondGap;
      }
    }
    if (!(gap <= TOLERANCE * unit)) {
      failed.increment();
      // Fetched here, since a logger starts the logging, which a backtest seldom needs.
      LoggerFactory.getLogger(WeightSolver.class)
          .warn(
              "Weights for {} members miss the optimum by {} of the largest divergence",
              scores.length,
              gap / unit);
    }
    return weights;
  }

  /** w′g − min g for g = s − dw: no other weights can score better by more than this. */
  public static double gap(double[] weights, double[] scores, Geometry geometry) {
    double[] gradient = geometry.gradient(weights, scores);
    return Vectors.dot(weights, gradient) - Vectors.min(gradient);
  }

  /** How many programs were solved and checked. */
  public long solved() {
    return solved.sum();
  }

  /** How many first answers missed the tolerance. */
  public long repaired() {
    return repaired.sum();
  }

  /** How many answers missed the tolerance in the end. */
  public long failed() {
    return failed.sum();
  }

  /** Equal weights on the least of the values and those tied with it. */
  public static double[] sharedByLeast(double[] values) {
    double least = Vectors.min(values);
    return Vectors.normalised(
        Arrays.stream(values)
            .map(value -> value - least <= TIE * Math.abs(least) ? 1 : 0)
            .toArray());
  }

  /** The ridge evens out identical members only to about seven digits; this does it exactly. */
  private static double[] evenAmongTwins(
      double[] weights, double[] excess, Geometry geometry, double size) {
    double unit = geometry.largestDivergence();
    double sameScore = Math.min(TIE * size, TOLERANCE * unit / 10);
    int[] group = new int[weights.length];
    double[] totals = new double[weights.length];
    int[] counts = new int[weights.length];
    for (int i = 0; i < weights.length; i++) {
      int j = 0;
      while (geometry.divergence(i, j) > 1e-18 * unit
          || Math.abs(excess[i] - excess[j]) > sameScore) {
        j++;
      }
      group[i] = j == i ? i : group[j];
      totals[group[i]] += weights[i];
      counts[group[i]]++;
    }
    double[] even = new double[weights.length];
    Arrays.setAll(even, i -> totals[group[i]] / counts[group[i]]);
    return even;
  }
}
