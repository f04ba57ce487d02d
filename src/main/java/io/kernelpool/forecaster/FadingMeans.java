package io.kernelpool.forecaster;

import io.kernelpool.bytes.ByteReader;
import io.kernelpool.bytes.ByteWriter;

/** A row of weighted means, in each of which old values fade as new ones come. */
final class FadingMeans {
  private final double priorMean;
  private final double priorWeight;
  private double[] sums;
  private double[] weights;

  /** Means that are 0 until they have a value. */
  FadingMeans(int count) {
    this(count, 0, 0);
  }

  /** Means that are shrunk towards a prior, which never fades. */
  FadingMeans(int count, double priorMean, double priorWeight) {
    this.priorMean = priorMean;
    this.priorWeight = priorWeight;
    sums = new double[count];
    weights = new double[count];
  }

  /** A mean remembers about the last {@code memory} units of weight. */
  void add(int index, double value, double weight, double memory) {
    double kept = 1 - weight / memory;
    sums[index] = kept * sums[index] + weight * value;
    weights[index] = kept * weights[index] + weight;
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

  void save(ByteWriter out) {
    out.putDoubles(sums).putDoubles(weights);
  }

  void restore(ByteReader in) {
    sums = in.getDoubles();
    weights = in.getDoubles();
  }
}
