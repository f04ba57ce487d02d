package io.kernelpool.pool.scheme.adjusted;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.math.SmallCholesky;
import io.kernelpool.core.math.Vectors;
import java.util.Arrays;

/**
 * The fading sums of a weighted least-squares problem, to be solved with a penalty.
 *
 * @param products the lower triangle of the sum of xx′, row by row
 * @param moments the sum of xy
 */
record Ridge(double[] products, double[] moments, double weight) {
  static final Codec<Ridge> CODEC =
      new Codec<>(
          (out, sums) ->
              out.putDoubles(sums.products).putDoubles(sums.moments).putDouble(sums.weight),
          in -> new Ridge(in.getDoubles(), in.getDoubles(), in.getDouble()));

  static Ridge empty(int size) {
    return new Ridge(new double[start(size)], new double[size], 0);
  }

  private static int start(int row) {
    return row * (row + 1) / 2;
  }

  private double product(int i, int j) {
    return products[i > j ? start(i) + j : start(j) + i];
  }

  /** The mean square of one regressor. */
  double meanSquare(int i) {
    return weight > 0 ? product(i, i) / weight : 0;
  }

  Ridge after(double keep, double[] x, double y, double rowWeight) {
    double[] nextProducts = new double[products.length];
    double[] nextMoments = new double[x.length];
    for (int i = 0, at = 0; i < x.length; i++) {
      double weighted = rowWeight * x[i];
      nextMoments[i] = keep * moments[i] + weighted * y;
      for (int j = 0; j <= i; j++, at++) {
        nextProducts[at] = keep * products[at] + weighted * x[j];
      }
    }
    return new Ridge(nextProducts, nextMoments, keep * weight + rowWeight);
  }

  /** The sums with room for {@code size} regressors. */
  Ridge widened(int size) {
    return new Ridge(Arrays.copyOf(products, start(size)), Arrays.copyOf(moments, size), weight);
  }

  /** The sums with room for {@code size} regressors, of which one starts afresh. */
  Ridge cleared(int regressor, int size) {
    Ridge next = widened(size);
    next.moments[regressor] = 0;
    for (int i = 0; i < size; i++) {
      next.products[i > regressor ? start(i) + regressor : start(regressor) + i] = 0;
    }
    return next;
  }

  /** The b that minimises the squared errors plus Σ penalty (b − prior)². */
  double[] solve(double[] prior, double[] penalties) {
    int size = moments.length;
    // A unit diagonal keeps the products in range, and gives an empty regressor a pivot.
    double[] units = new double[size];
    for (int i = 0; i < size; i++) {
      double diagonal = product(i, i) + penalties[i];
      units[i] = diagonal >= Double.MIN_NORMAL ? 1 / Math.sqrt(diagonal) : 0;
    }
    double[][] matrix = new double[size][];
    double[] side = new double[size];
    int[] all = new int[size];
    for (int i = 0; i < size; i++) {
      double unexplained = moments[i];
      matrix[i] = new double[size];
      for (int j = 0; j < size; j++) {
        matrix[i][j] = i == j ? 1 : product(i, j) * units[i] * units[j];
        unexplained -= product(i, j) * prior[j];
      }
      side[i] = unexplained * units[i];
      all[i] = i;
    }
    SmallCholesky factors = SmallCholesky.of(matrix, all, 0);
    if (factors == null) {
      return prior;
    }
    double[] solution = factors.solve(side);
    Arrays.setAll(solution, i -> prior[i] + solution[i] * units[i]);
    return Double.isFinite(Vectors.sum(solution)) ? solution : prior;
  }
}
