package io.kernelpool.pool;

import io.kernelpool.distribution.Vectors;
import java.util.Arrays;
import org.ojalgo.matrix.decomposition.Eigenvalue;
import org.ojalgo.matrix.store.RawStore;

/** Ridge regression with a free intercept, its penalty chosen by leave-one-out error. */
final class RidgeRegression {
  /** Penalties as multiples of the mean eigenvalue, from "the intercept alone" to nearly none. */
  private static final double[] PENALTIES = {
    Double.POSITIVE_INFINITY, 10, 3, 1, 0.3, 0.1, 0.03, 0.01, 0.001
  };

  /** The best of several fits to pure noise often gains a little, so a little is not enough. */
  private static final double LEAST_GAIN = 0.05;

  private static final double LARGEST_PREDICTION = 1e100;

  /** The centred regressors along their principal axes; the last row is the one to predict. */
  private final double[][] rotated;

  private final double[] eigenvalues;
  private final double[] targets;

  /** A prediction, and each past target less its prediction from the other rows. */
  record Fit(double prediction, double[] heldOutErrors) {
    double loss() {
      return Vectors.dot(heldOutErrors, heldOutErrors);
    }
  }

  /** The best of the penalties, or a prediction of 0 where none does clearly better. */
  static Fit best(double[][] regressors, double[] targets, double[] today) {
    Fit best = new Fit(0, targets);
    double leastLoss = (1 - LEAST_GAIN) * best.loss();
    if (targets.length < 3) {
      return best;
    }
    RidgeRegression regression = new RidgeRegression(regressors, targets, today);
    double unit = Vectors.mean(regression.eigenvalues);
    for (double penalty : PENALTIES) {
      Fit fit = regression.fit(unit > 0 ? penalty * unit : Double.POSITIVE_INFINITY);
      if (fit.loss() < leastLoss && Math.abs(fit.prediction) < LARGEST_PREDICTION) {
        best = fit;
        leastLoss = fit.loss();
      }
    }
    return best;
  }

  private RidgeRegression(double[][] regressors, double[] targets, double[] today) {
    this.targets = targets;
    int rows = targets.length;
    int size = today.length;
    double[][] columns = new double[size][rows + 1];
    for (int i = 0; i < size; i++) {
      double[] column = columns[i];
      for (int t = 0; t < rows; t++) {
        column[t] = regressors[t][i] - today[i];
      }
      double mean = Vectors.sum(column) / rows;
      Arrays.setAll(column, t -> column[t] - mean);
    }
    double[][] products = new double[size][size];
    double largest = Double.MIN_NORMAL;
    for (int i = 0; i < size; i++) {
      double[] past = Arrays.copyOf(columns[i], rows);
      for (int j = 0; j <= i; j++) {
        products[i][j] = Vectors.dot(past, columns[j]);
        products[j][i] = products[i][j];
      }
      largest = Math.max(largest, products[i][i]);
    }
    // The decomposition's tolerances are absolute, so it gets a matrix of unit size.
    for (int i = 0; i < size; i++) {
      products[i] = Vectors.affine(products[i], 0, 1 / largest);
    }
    Eigenvalue<Double> decomposition = Eigenvalue.R064.make(size, true);
    decomposition.decompose(RawStore.wrap(products));
    double[][] axes = decomposition.getV().toRawCopy2D();
    rotated = new double[size][rows + 1];
    eigenvalues = new double[size];
    for (int k = 0; k < size; k++) {
      for (int i = 0; i < size; i++) {
        for (int t = 0; t <= rows; t++) {
          rotated[k][t] += axes[i][k] * columns[i][t];
        }
      }
      eigenvalues[k] = Vectors.dot(Arrays.copyOf(rotated[k], rows), rotated[k]);
    }
  }

  private Fit fit(double penalty) {
    int rows = targets.length;
    double[] fitted = new double[rows + 1];
    double[] leverage = new double[rows + 1];
    Arrays.fill(fitted, Vectors.mean(targets));
    Arrays.fill(leverage, 1.0 / rows);
    for (int k = 0; k < eigenvalues.length; k++) {
      double[] axis = rotated[k];
      double shrunk = 1 / (eigenvalues[k] + penalty);
      double coefficient = Vectors.dot(targets, axis) * shrunk;
      for (int t = 0; t <= rows; t++) {
        fitted[t] += coefficient * axis[t];
        leverage[t] += axis[t] * axis[t] * shrunk;
      }
    }
    double[] heldOut = new double[rows];
    Arrays.setAll(heldOut, t -> (targets[t] - fitted[t]) / (1 - leverage[t]));
    return new Fit(fitted[rows], heldOut);
  }
}
