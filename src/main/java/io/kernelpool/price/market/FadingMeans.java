package io.kernelpool.price.market;

import io.kernelpool.core.bytes.ByteReader;
import io.kernelpool.core.bytes.ByteWriter;
import io.kernelpool.core.math.Vectors;

/**
 * A row of weighted means, in each of which old values fade, shrunk towards a prior that does not.
 */
public record FadingMeans(double priorMean, double priorWeight, double[] sums, double[] weights) {
  /** Means that are 0 until they have a value. */
  public static FadingMeans of(int count) {
    return of(count, 0, 0);
  }

  public static FadingMeans of(int count, double priorMean, double priorWeight) {
    return new FadingMeans(priorMean, priorWeight, new double[count], new double[count]);
  }

  /**
   * With one more value in a mean, which remembers about the last {@code memory} units of weight.
   */
  public FadingMeans after(int index, double value, double weight, double memory) {
    double kept = 1 - weight / memory;
    return new FadingMeans(
        priorMean,
        priorWeight,
        Vectors.replacing(sums, index, kept * sums[index] + weight * value),
        Vectors.replacing(weights, index, kept * weights[index] + weight));
  }

  public double mean(int index) {
    return mean(index, priorMean);
  }

  /** A mean with a prior of its own. */
  double mean(int index, double prior) {
    double weight = weights[index] + priorWeight;
    return weight == 0 ? 0 : (sums[index] + priorWeight * prior) / weight;
  }

  /** With each mean that has more than some weight begun again, from a value with that weight. */
  FadingMeans restarted(double value, double weight) {
    FadingMeans next = new FadingMeans(priorMean, priorWeight, sums.clone(), weights.clone());
    for (int i = 0; i < sums.length; i++) {
      if (weights[i] > weight) {
        next.sums[i] = weight * value;
        next.weights[i] = weight;
      }
    }
    return next;
  }

  /** With each of the first few means raised to at least a value. */
  FadingMeans lifted(int count, double value) {
    double[] next = sums.clone();
    for (int i = 0; i < count; i++) {
      next[i] = Math.max(sums[i], weights[i] * value);
    }
    return new FadingMeans(priorMean, priorWeight, next, weights);
  }

  /** A mean over the weighted mean of them all, so 1 if no other has had a value. */
  public double relative(int index) {
    double sum = 0;
    double weight = 0;
    for (int i = 0; i < weights.length; i++) {
      sum += weights[i] * mean(i);
      weight += weights[i];
    }
    return weights[index] == 0 ? 1 : mean(index) * weight / sum;
  }

  public void write(ByteWriter out) {
    out.putDoubles(sums).putDoubles(weights);
  }

  /** What {@link #write} wrote, under this one's prior. */
  public FadingMeans read(ByteReader in) {
    return new FadingMeans(priorMean, priorWeight, in.getDoubles(), in.getDoubles());
  }
}
