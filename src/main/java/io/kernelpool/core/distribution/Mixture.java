package io.kernelpool.core.distribution;

import io.kernelpool.core.math.Lists;
import io.kernelpool.core.math.Steps;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.value.Require;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.numbers.rootfinder.BrentSolver;
import org.jspecify.annotations.Nullable;

/** A draw from one of several distributions, chosen at random. Users send mixtures of normals. */
public final class Mixture implements ScalarDistribution {
  private final double[] givenWeights;
  private final double[] shares;
  private final List<ScalarDistribution> parts;
  private volatile double @Nullable [] knots;
  private volatile @Nullable PiecewiseQuantiles inPieces;

  Mixture(double[] weights, List<? extends ScalarDistribution> parts) {
    this.givenWeights = weights;
    this.shares = Vectors.normalised(weights);
    this.parts = List.copyOf(parts);
  }

  public static Mixture ofNormals(double[] weights, double[] means, double[] sds) {
    Require.numbers("means", means);
    Require.length("weights", weights, means.length, "one entry per mean");
    Require.length("sds", sds, means.length, "one entry per mean");
    List<Normal> parts = new ArrayList<>(means.length);
    for (int i = 0; i < means.length; i++) {
      parts.add(new Normal(means[i], Require.nonNegative("sds[" + i + "]", sds[i])));
    }
    return new Mixture(Require.probabilities("weights", weights), parts);
  }

  public List<ScalarDistribution> parts() {
    return parts;
  }

  /** The weights as given, which may miss a sum of 1. */
  public double[] weights() {
    return givenWeights.clone();
  }

  /** A part's probability. */
  public double share(int part) {
    return shares[part];
  }

  public double[] means() {
    return Lists.toDoubles(parts, ScalarDistribution::mean);
  }

  /** The parts' standard deviations; they must all be normal. */
  public double[] sds() {
    return Lists.toDoubles(parts, part -> ((Normal) part).sd());
  }

  public boolean allNormal() {
    return Lists.all(parts, Normal.class::isInstance);
  }

  private double average(ToDoubleFunction<ScalarDistribution> figure) {
    double sum = 0;
    for (int i = 0; i < shares.length; i++) {
      sum += shares[i] * figure.applyAsDouble(parts.get(i));
    }
    return sum;
  }

  @Override
  public int numbers() {
    return parts.stream().mapToInt(part -> 1 + part.numbers()).sum();
  }

  @Override
  public double cdf(double x) {
    return Math.min(1, average(part -> part.cdf(x)));
  }

  @Override
  public double shortfall(double x) {
    return average(part -> part.shortfall(x));
  }

  @Override
  public double excess(double x) {
    return average(part -> part.excess(x));
  }

  @Override
  public double meanDistance(double x) {
    return average(part -> part.meanDistance(x));
  }

  @Override
  public double mean() {
    return average(ScalarDistribution::mean);
  }

  @Override
  public double variance() {
    double mean = mean();
    return average(part -> part.variance() + Math.pow(part.mean() - mean, 2));
  }

  /**
   * Finds the pair of knots first, so that a quantile inside a jump is that jump's value exactly.
   */
  @Override
  public double quantile(double level) {
    double[] points = sharedKnots();
    double reached = level * (1 - Steps.LEVEL_SLACK);
    int low = 0;
    int high = points.length - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (cdf(points[middle]) >= reached) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    double to = Math.nextDown(points[high]);
    if (high == 0 || cdf(to) <= level) {
      return points[high];
    }
    return root(x -> cdf(x) - level, points[high - 1], to);
  }

  /** Of a function that changes sign between two points. */
  static double root(DoubleUnaryOperator function, double from, double to) {
    return new BrentSolver(Math.ulp(1.0), 1e-14 * (to - from), 0).findRoot(function, from, to);
  }

  @Override
  public double[] quantiles(double[] levels) {
    DoubleUnaryOperator quick = quickQuantiles();
    double[] quantiles = new double[levels.length];
    for (int k = 0; k < levels.length; k++) {
      double found = quick.applyAsDouble(levels[k]);
      quantiles[k] = Double.isFinite(found) ? found : quantile(levels[k]);
    }
    return quantiles;
  }

  /** For increasing levels; NaN wherever no quick way applies. */
  private DoubleUnaryOperator quickQuantiles() {
    if (allNormal()) {
      return new NormalQuantiles(this, shares)::at;
    }
    PiecewiseQuantiles piecewise = inPieces;
    if (piecewise == null) {
      piecewise = PiecewiseQuantiles.of(parts, shares);
      inPieces = piecewise;
    }
    return piecewise == null ? level -> Double.NaN : piecewise.afresh()::at;
  }

  @Override
  public double[] knots() {
    return sharedKnots().clone();
  }

  private double[] sharedKnots() {
    double[] all = knots;
    if (all == null) {
      all = Vectors.union(parts.stream().map(ScalarDistribution::knots).toList());
      knots = all;
    }
    return all;
  }

  @Override
  public Mixture affine(double shift, double scale) {
    return new Mixture(
        givenWeights, parts.stream().map(part -> part.affine(shift, scale)).toList());
  }
}
