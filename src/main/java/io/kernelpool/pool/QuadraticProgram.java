package io.kernelpool.pool;

import io.kernelpool.distribution.Vectors;
import io.kernelpool.score.Geometry;
import java.util.Arrays;
import org.ojalgo.matrix.decomposition.Cholesky;
import org.ojalgo.matrix.store.MatrixStore;
import org.ojalgo.matrix.store.R064Store;
import org.ojalgo.matrix.store.RawStore;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.convex.ConvexSolver;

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

  private static final double NEGLIGIBLE = 1e-13;

  static {
    // ojAlgo otherwise prints a notice about unknown hardware to standard output.
    System.setProperty("shut.up.ojAlgo", "true");
  }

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

  /** The plain way: feasible, but perhaps not optimal. It minimises ½ w′Qw − c′w for Aw ≤ b. */
  double[] byConvexSolver() {
    R064Store ones = R064Store.FACTORY.make(1, size);
    ones.fillAll(1.0);
    R064Store negatedIdentity = R064Store.FACTORY.make(size, size);
    negatedIdentity.fillDiagonal(-1.0);
    Optimisation.Options options = new Optimisation.Options();
    options.sparse = false;
    options.iterations_abort = 10 * size;
    Optimisation.Result result =
        ConvexSolver.newBuilder()
            .objective(
                RawStore.wrap(quadratic), R064Store.FACTORY.column(Vectors.affine(linear, 0, -1)))
            .equalities(ones, R064Store.FACTORY.column(1.0))
            .inequalities(negatedIdentity, R064Store.FACTORY.make(size, 1))
            .build(options)
            .solve(Optimisation.Result.of(Optimisation.State.FEASIBLE, Vectors.even(size)));
    double[] weights = new double[size];
    Arrays.setAll(weights, i -> result.doubleValue(i) > NEGLIGIBLE ? result.doubleValue(i) : 0);
    double total = Vectors.sum(weights);
    return total > 0 && Double.isFinite(total) ? Vectors.normalised(weights) : Vectors.even(size);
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
    R064Store block = R064Store.FACTORY.make(count, count);
    R064Store sides = R064Store.FACTORY.make(count, 2);
    for (int k = 0; k < count; k++) {
      for (int l = 0; l < count; l++) {
        block.set(k, l, quadratic[free[k]][free[l]]);
      }
      sides.set(k, 0, 1.0);
      sides.set(k, 1, linear[free[k]]);
    }
    Cholesky<Double> factors = Cholesky.R064.make(block);
    // Rounding in divergences that are tiny beside the entropies can outweigh the ridge.
    for (double extra = RIDGE;
        !(factors.decompose(block) && factors.isSPD()) && extra < size;
        extra *= 4) {
      for (int k = 0; k < count; k++) {
        block.add(k, k, extra);
      }
    }
    MatrixStore<Double> solutions = factors.getSolution(sides);
    double perUnit = 0;
    double offset = 0;
    for (int k = 0; k < count; k++) {
      perUnit += solutions.doubleValue(k, 0);
      offset += solutions.doubleValue(k, 1);
    }
    double multiplier = (1 + offset) / perUnit;
    double[] optimum = new double[count];
    for (int k = 0; k < count; k++) {
      optimum[k] = multiplier * solutions.doubleValue(k, 0) - solutions.doubleValue(k, 1);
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
