package io.kernelpool.core.distribution;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.value.Require;

/** Probabilities of bins, uniform inside each. */
public final class Histogram extends PiecewiseLinear {
  private final double[] edges;
  private final double[] probabilities;

  Histogram(double[] edges, double[] probabilities) {
    super(edges, cumulative(probabilities));
    this.edges = edges;
    this.probabilities = probabilities;
  }

  public static Histogram of(double[] edges, double[] probabilities) {
    double[] checked = Require.numbers("edges", edges);
    for (int i = 1; i < checked.length; i++) {
      if (checked[i] <= checked[i - 1]) {
        throw Reason.INVALID.because(
            "edges", "must increase, but " + checked[i] + " follows " + checked[i - 1]);
      }
    }
    Require.length("probabilities", probabilities, edges.length - 1, "one entry fewer than edges");
    return new Histogram(checked, Require.probabilities("probabilities", probabilities));
  }

  public double[] edges() {
    return edges.clone();
  }

  public double[] probabilities() {
    return probabilities.clone();
  }

  @Override
  public int numbers() {
    return edges.length + probabilities.length;
  }

  private static double[] cumulative(double[] probabilities) {
    double total = Vectors.sum(probabilities);
    double[] levels = new double[probabilities.length + 1];
    double below = 0;
    for (int i = 0; i < probabilities.length; i++) {
      below += probabilities[i];
      levels[i + 1] = below / total;
    }
    return levels;
  }
}
