package io.kernelpool.api;

import io.kernelpool.core.distribution.Categorical;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.Histogram;
import io.kernelpool.core.distribution.Mixture;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.Quantiles;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.distribution.StudentT;
import io.kernelpool.core.distribution.VectorSample;
import io.kernelpool.core.error.Reason;
import java.util.Map;

/**
 * A forecast distribution. Each factory throws {@link IllegalArgumentException}, naming the
 * parameter, for one that is not valid.
 */
public final class Prediction {
  private final Distribution distribution;

  Prediction(Distribution distribution) {
    this.distribution = distribution;
  }

  public static Prediction point(double value) {
    return new Prediction(Sample.point(value));
  }

  public static Prediction normal(double mean, double sd) {
    return new Prediction(Normal.of(mean, sd));
  }

  public static Prediction studentT(double df, double location, double scale) {
    return new Prediction(StudentT.of(df, location, scale));
  }

  public static Prediction normalMixture(double[] weights, double[] means, double[] sds) {
    return new Prediction(Mixture.ofNormals(weights, means, sds));
  }

  public static Prediction sample(double... draws) {
    return new Prediction(Sample.of(draws));
  }

  /** Draws with weights on any positive scale. */
  public static Prediction sample(double[] draws, double[] weights) {
    return new Prediction(Sample.weighted(draws, weights));
  }

  /** One array per draw. */
  public static Prediction vectorSample(double[][] draws) {
    return new Prediction(VectorSample.of(draws));
  }

  /** One array per draw, with weights on any positive scale. */
  public static Prediction vectorSample(double[][] draws, double[] weights) {
    return new Prediction(VectorSample.weighted(draws, weights));
  }

  /** Linear between the quantiles, with normal tails. */
  public static Prediction quantiles(double[] levels, double[] values) {
    return new Prediction(Quantiles.of(levels, values));
  }

  public static Prediction histogram(double[] edges, double[] probabilities) {
    return new Prediction(Histogram.of(edges, probabilities));
  }

  public static Prediction categorical(Map<String, Double> probabilities) {
    return new Prediction(Categorical.of(probabilities));
  }

  /** The mean of a number. */
  public double mean() {
    return as(ScalarDistribution.class).mean();
  }

  /** A number's quantile, at a level strictly between 0 and 1. */
  public double quantile(double level) {
    if (!(level > 0 && level < 1)) {
      throw Reason.INVALID.because("level", "must lie strictly between 0 and 1, not " + level);
    }
    return as(ScalarDistribution.class).quantile(level);
  }

  /** The probability that a number is at most {@code x}. */
  public double cdf(double x) {
    return as(ScalarDistribution.class).cdf(x);
  }

  /** The means of a vector. */
  public double[] means() {
    return as(VectorSample.class).mean();
  }

  /** A label's probability. */
  public double probability(String label) {
    return as(Categorical.class).probability(label);
  }

  Distribution distribution() {
    return distribution;
  }

  private <T> T as(Class<T> kind) {
    if (!kind.isInstance(distribution)) {
      throw new IllegalStateException(
          "That does not apply to a forecast of " + distribution.shape());
    }
    return kind.cast(distribution);
  }
}
