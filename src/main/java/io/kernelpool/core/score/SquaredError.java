package io.kernelpool.core.score;

import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.distribution.StudentT;
import io.kernelpool.core.distribution.VectorSample;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.math.OjAlgo;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.value.Shape;
import io.kernelpool.core.value.Value;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ojalgo.matrix.decomposition.Eigenvalue;
import org.ojalgo.matrix.store.RawStore;

/** Squared error, with kernel (a − b)′A(a − b). Only means are scored; entropy is trace(AΣ). */
public final class SquaredError implements ScoringRule {
  public static final String NAME = "squared-error";

  private static final double LARGEST_ENTRY = 1e50;

  /** Empty for the identity, which suits any dimension. */
  private final double[][] matrix;

  private SquaredError(double[][] matrix) {
    this.matrix = matrix;
  }

  /** The rule for a symmetric, positive semi-definite A; no rows at all stand for the identity. */
  public static SquaredError of(List<List<Double>> rows) {
    double[][] matrix =
        rows.stream()
            .map(row -> row.stream().mapToDouble(x -> x).toArray())
            .toArray(double[][]::new);
    if (rows.stream().anyMatch(row -> row.size() != rows.size())) {
      throw Reason.INVALID.because("matrix", "must be square");
    }
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j <= i; j++) {
        if (matrix[i][j] != matrix[j][i] || Math.abs(matrix[i][j]) > LARGEST_ENTRY) {
          throw Reason.INVALID.because("matrix", "must be symmetric, with entries up to 1e50");
        }
      }
    }
    if (matrix.length > 0 && !isSemiDefinite(matrix)) {
      throw Reason.INVALID.because("matrix", "must be positive semi-definite, and not all zero");
    }
    return new SquaredError(matrix);
  }

  private static boolean isSemiDefinite(double[][] matrix) {
    OjAlgo.silence();
    Eigenvalue<Double> decomposition = Eigenvalue.R064.make(matrix.length, true);
    decomposition.computeValuesOnly(RawStore.wrap(matrix));
    double[] values = new double[matrix.length];
    decomposition.getEigenvalues(values, Optional.empty());
    return Vectors.min(values) > -1e-12 * Vectors.max(values);
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public String signature() {
    return name() + Arrays.deepToString(matrix);
  }

  @Override
  public void checkShape(Shape shape) {
    if (shape.equals(Shape.LABEL)) {
      throw Reason.MISMATCH.because(
          "score", "squared-error needs numbers or vectors, not " + shape);
    }
    if (matrix.length > 0 && matrix.length != shape.dimension()) {
      throw Reason.MISMATCH.because(
          "matrix", "has " + matrix.length + " rows, which does not suit " + shape);
    }
  }

  @Override
  public void checkForecast(Distribution forecast) {
    if (forecast instanceof StudentT t && t.df() <= 2) {
      throw Reason.INVALID.because(
          "df", "must be above 2 for squared error to exist, but is " + t.df());
    }
  }

  @Override
  public Geometry geometry(List<? extends Distribution> forecasts) {
    List<double[]> means = forecasts.stream().map(SquaredError::mean).toList();
    return Geometry.of(
        forecasts.stream().mapToDouble(this::entropy).toArray(),
        (i, j) -> kernel(means.get(i), means.get(j)));
  }

  @Override
  public double entropy(Distribution forecast) {
    if (forecast instanceof VectorSample sample) {
      double[] mean = sample.mean();
      double[] shares = sample.shares();
      double sum = 0;
      for (int draw = 0; draw < shares.length; draw++) {
        sum += shares[draw] * kernel(sample.draw(draw), mean);
      }
      return sum;
    }
    return (matrix.length == 0 ? 1 : matrix[0][0]) * ((ScalarDistribution) forecast).variance();
  }

  @Override
  public double score(Distribution forecast, double entropy, Value outcome) {
    return kernel(mean(forecast), outcome.toArray());
  }

  private static double[] mean(Distribution forecast) {
    return forecast instanceof VectorSample sample
        ? sample.mean()
        : new double[] {((ScalarDistribution) forecast).mean()};
  }

  private double kernel(double[] a, double[] b) {
    double[] gap = new double[a.length];
    Arrays.setAll(gap, i -> a[i] - b[i]);
    double sum = 0;
    for (int i = 0; i < gap.length; i++) {
      sum += gap[i] * (matrix.length == 0 ? gap[i] : Vectors.dot(matrix[i], gap));
    }
    return Math.max(0, sum);
  }
}
