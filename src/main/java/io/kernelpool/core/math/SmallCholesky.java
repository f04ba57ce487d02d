package io.kernelpool.core.math;

import org.jspecify.annotations.Nullable;

/**
 * Solves positive definite systems of a few unknowns. At these sizes a library's general classes
 * cost many times the arithmetic, and loading them is much of a short command's time.
 */
public final class SmallCholesky {
  private final double[][] lower;

  private SmallCholesky(double[][] lower) {
    this.lower = lower;
  }

  /** Factors the chosen rows and columns, plus a ridge; null unless that is positive definite. */
  public static @Nullable SmallCholesky of(double[][] matrix, int[] chosen, double ridge) {
    double[][] lower = new double[chosen.length][];
    for (int i = 0; i < chosen.length; i++) {
      double[] row = new double[i + 1];
      lower[i] = row;
      for (int j = 0; j <= i; j++) {
        double rest = matrix[chosen[i]][chosen[j]] + (i == j ? ridge : 0);
        double[] earlier = lower[j];
        for (int k = 0; k < j; k++) {
          rest -= row[k] * earlier[k];
        }
        if (i == j && !(rest > 1e-14 * matrix[chosen[i]][chosen[i]])) {
          return null;
        }
        row[j] = i == j ? Math.sqrt(rest) : rest / earlier[j];
      }
    }
    return new SmallCholesky(lower);
  }

  /** Overwrites the right-hand side with the solution, and returns it. */
  public double[] solve(double[] side) {
    for (int i = 0; i < side.length; i++) {
      for (int k = 0; k < i; k++) {
        side[i] -= lower[i][k] * side[k];
      }
      side[i] /= lower[i][i];
    }
    for (int i = side.length - 1; i >= 0; i--) {
      side[i] /= lower[i][i];
      for (int k = 0; k < i; k++) {
        side[k] -= lower[i][k] * side[i];
      }
    }
    return side;
  }
}
