package io.kernelpool.pool.solver;

import io.kernelpool.core.math.SmallCholesky;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.score.Geometry;
import java.util.Arrays;

/**
 * The weight problem as min ½ w′Qw + c′w on the simplex, in a well-scaled, strictly convex form.
 *
 * <p>With J = I − 11′/n, the terms −JdJ and s − d1/n give the same objective up to a constant, and
 * lose no digits when outcomes sit far from zero. Both are divided by the largest divergence. Then
 * 11′, constant on the simplex, and a tiny ridge, which prefers even weights, are added to Q.
 */
final class QuadraticProgram {
  private static final double RIDGE = 1e-9;

  /** A member this many largest divergences behind the best can get no weight anyway. */
  private static final double HOPELESS = 2;

  /** ConvexSolver drops one member a step, at a cost that grows with n⁴ in all. */
  private static final int MOST_FOR_CONVEX_SOLVER = 16;

  static final double NEGLIGIBLE = 1e-13;

  private final int size;
  private final double[][] quadratic;
  private final double[] linear;

  /** The problem for scores measured from the least of them. */
  QuadraticProgram(double[] excess, Geometry geometry) {
    size = excess.length;
    double unit = geometry.largestDivergence();
    double[] rowMeans = Vectors.affine(geometry.meanDivergences(Vectors.even(size)), 0, 1 / unit);
    double grandMean = Vectors.mean(rowMeans);
    quadratic = new double[size][];
    linear = new double[size];
    for (int i = 0; i < size; i++) {
      quadratic[i] = new double[size];
      for (int j = 0; j < size; j++) {
        quadratic[i][j] =
            rowMeans[i] + rowMeans[j] - grandMean - geometry.divergence(i, j) / unit + 1;
      }
      quadratic[i][i] += RIDGE;
      linear[i] = Math.min(excess[i] / unit, HOPELESS) - rowMeans[i];
    }
  }

  /** Builds the pool up from the best member, so that only those with weight are ever factored. */
  double[] solve() {
    int best = 0;
    for (int i = 1; i < size; i++) {
      if (linear[i] + quadratic[i][i] / 2 < linear[best] + quadratic[best][best] / 2) {
        best = i;
      }
    }
    double[] alone = new double[size];
    alone[best] = 1;
    return refine(alone);
  }

  /** Comes at the optimum from the other side, starting with weight on everyone. */
  double[] solveAnotherWay() {
    return refine(size <= MOST_FOR_CONVEX_SOLVER ? byConvexSolver() : Vectors.even(size));
  }

  /** The plain way: feasible, but perhaps not optimal. */
  double[] byConvexSolver() {
    return LibrarySolver.solve(quadratic, linear);
  }

  /** Active-set steps from feasible weights to the optimum. */
  double[] refine(double[] start) {
    double[] weights = start.clone();
    boolean[] free = new boolean[size];
    for (int i = 0; i < size; i++) {
      free[i] = start[i] > 0;
    }
    for (int step = 0; step < 10 * size + 10; step++) {
      int blocking = moveTowardsOptimum(weights, indexesOf(free));
      int changing = blocking >= 0 ? blocking : mostPromising(weights, free);
      if (changing < 0) {
        break;
      }
      free[changing] = !free[changing];
    }
    return Vectors.normalised(weights);
  }

  private static int[] indexesOf(boolean[] chosen) {
    int[] indexes = new int[chosen.length];
    int count = 0;
    for (int i = 0; i < chosen.length; i++) {
      if (chosen[i]) {
        indexes[count++] = i;
      }
    }
    return Arrays.copyOf(indexes, count);
  }

  /** Moves the free weights as far as they stay non-negative; returns who hit zero, or -1. */
  private int moveTowardsOptimum(double[] weights, int[] free) {
    double[] optimum = optimumAmong(free);
    double reach = 1;
    int blocking = -1;
    for (int k = 0; k < free.length; k++) {
      double weight = weights[free[k]];
      if (optimum[k] < 0 && weight / (weight - optimum[k]) <= reach) {
        reach = weight / (weight - optimum[k]);
        blocking = free[k];
      }
    }
    for (int k = 0; k < free.length; k++) {
      double moved = weights[free[k]] + reach * (optimum[k] - weights[free[k]]);
      weights[free[k]] = free[k] == blocking ? 0 : Math.max(0, moved);
    }
    return blocking;
  }

  /** The optimum with only the sum constrained: Qw = λ1 − c, for the λ that makes the sum 1. */
  private double[] optimumAmong(int[] free) {
    int count = free.length;
    if (count == 1) {
      return new double[] {1};
    }
    SmallCholesky factors = SmallCholesky.of(quadratic, free, 0);
    // Rounding in divergences that are tiny beside the entropies can outweigh the ridge.
    for (double extra = RIDGE; factors == null && extra < size; extra *= 4) {
      factors = SmallCholesky.of(quadratic, free, extra);
    }
    if (factors == null) {
      return Vectors.even(count);
    }
    double[] perUnit = new double[count];
    double[] offsets = new double[count];
    for (int k = 0; k < count; k++) {
      perUnit[k] = 1;
      offsets[k] = linear[free[k]];
    }
    double multiplier =
        (1 + Vectors.sum(factors.solve(offsets))) / Vectors.sum(factors.solve(perUnit));
    double[] optimum = new double[count];
    for (int k = 0; k < count; k++) {
      optimum[k] = multiplier * perUnit[k] - offsets[k];
    }
    return optimum;
  }

  /** The member without weight whose gradient lies furthest below the pool's, or -1. */
  private int mostPromising(double[] weights, boolean[] free) {
    double[] gradient = new double[size];
    for (int i = 0; i < size; i++) {
      gradient[i] = linear[i] + Vectors.dot(quadratic[i], weights);
    }
    double bar = Vectors.dot(weights, gradient) / Vectors.sum(weights) - NEGLIGIBLE;
    int best = -1;
    for (int i = 0; i < size; i++) {
      if (!free[i] && gradient[i] < bar) {
        bar = gradient[i];
        best = i;
      }
    }
    return best;
  }
}
