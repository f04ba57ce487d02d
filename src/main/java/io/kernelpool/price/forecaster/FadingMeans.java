package io.kernelpool.price.forecaster;

import io.kernelpool.core.bytes.ByteReader;
import io.kernelpool.core.bytes.ByteWriter;
import io.kernelpool.core.math.Vectors;

/**
 * A row of weighted means, in each of which old values fade, shrunk towards a prior that does not.
 */
record FadingMeans(double priorMean, double priorWeight, double[] sums, double[] weights) {
  /** Means that are 0 until they have a value. */
  static FadingMeans of(int count) {
    return of(count, 0, 0);
  }

  static FadingMeans of(int count, double priorMean, double priorWeight) {
    return new FadingMeans(priorMean, priorWeight, new double[count], new double[count]);
  }

  /**
   * With one more value in a mean, which remembers about the last {@code memory} units of weight.
   */
  FadingMeans after(int index, double value, double weight, double memory) {
    double kept = 1 - weight / memory;
    return new FadingMeans(
        priorMean,
        priorWeight,
        Vectors.replacing(sums, index, kept * sums[index] + weight * value),
        Vectors.replacing(weights, index, kept * weights[index] + weight));
  }

  double mean(int index) {
    double weight = weights[index] + priorWeight;
    return weight == 0 ? 0 : (sums[index] + priorWeight * priorMean) / weight;
  }

  /** A mean over the weighted mean of them all, so 1 if no other has had a value. */
  double relative(int index) {
    double sum = 0;
    double weight = 0;
    for (int i = 0; i < weights.length; i++) {
      sum += weights[i] * mean(i);
      weight += weights[i];
    }
    return weights[index] == 0 ? 1 : mean(index) * weight / sum;
  }

  void write(ByteWriter out) {
    out.putDoubles(sums).putDoubles(weights);
  }

  /** What {@link #write} wrote, under this one's prior. */
  FadingMeans read(ByteReader in) {
    return new FadingMeans(priorMean, priorWeight, in.getDoubles(), in.getDoubles());
  }
}
