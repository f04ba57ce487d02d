package io.kernelpool.core.math;

import io.kernelpool.core.bytes.Codec;
import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;

/**
 * A distribution that is learned from values whose weight fades, on top of a prior that does not.
 */
public record FadingHistogram(Bins bins, double[] counts) {
  /** A record must lie in a tail, however few the values. */
  private static final double RAREST_AT_MOST = 0.02;

  /** The bins' edges in increasing order, and the prior's probability of each bin. */
  public record Bins(double[] edges, double[] prior) {
    /** {@code probability} is the prior's, between two edges. */
    public static Bins of(double[] edges, DoubleBinaryOperator probability) {
      double[] prior = new double[edges.length - 1];
      Arrays.setAll(prior, bin -> probability.applyAsDouble(edges[bin], edges[bin + 1]));
      return new Bins(edges, prior);
    }

    public int count() {
      return prior.length;
    }

    /** The outer bins take whatever lies beyond them. */
    public int holding(double value) {
      int found = Arrays.binarySearch(edges, 1, count(), value);
      return found >= 0 ? found : -found - 2;
    }

    public FadingHistogram empty() {
      return new FadingHistogram(this, new double[count()]);
    }

    public Codec<FadingHistogram> codec() {
      return new Codec<>(
          (out, each) -> out.putDoubles(each.counts),
          in -> new FadingHistogram(this, in.getDoubles()));
    }
  }

  /** Each bin's count, where the prior is worth so many values. */
  public double[] masses(double priorWeight) {
    double[] masses = new double[counts.length];
    for (int bin = 0; bin < masses.length; bin++) {
      masses[bin] = counts[bin] + priorWeight * bins.prior[bin];
    }
    return masses;
  }

  /** The quantiles at some increasing levels. A bin's mass is spread evenly over it. */
  public double[] quantiles(double[] levels, double priorWeight) {
    double[] masses = masses(priorWeight);
    double total = Vectors.sum(masses);
    double[] quantiles = new double[levels.length];
    double below = 0;
    int bin = 0;
    for (int k = 0; k < levels.length; k++) {
      while (bin < masses.length - 1 && below + masses[bin] < levels[k] * total) {
        below += masses[bin++];
      }
      double along = (levels[k] * total - below) / masses[bin];
      quantiles[k] = bins.edges[bin] + along * (bins.edges[bin + 1] - bins.edges[bin]);
    }
    return quantiles;
  }

  /**
   * A value, cut down if it lies beyond some multiple of the level that this weight of all the
   * values seen should reach. So no one value can stretch a tail far, and a long tail is learned
   * step by step.
   */
  public double restrained(double value, double weight, double priorWeight, double multiple) {
    double rarest = Math.min(RAREST_AT_MOST, weight / (Vectors.sum(counts) + priorWeight));
    double record = quantiles(new double[] {value < 0 ? rarest : 1 - rarest}, priorWeight)[0];
    return Math.copySign(Math.min(Math.abs(value), multiple * Math.abs(record)), value);
  }

  /**
   * The histogram after its counts have faded by {@code keep}, and each bin has gained some more.
   */
  public FadingHistogram after(double keep, double[] gained) {
    double[] next = new double[counts.length];
    for (int bin = 0; bin < next.length; bin++) {
      next[bin] = keep * counts[bin] + gained[bin];
    }
    return new FadingHistogram(bins, next);
  }
}
