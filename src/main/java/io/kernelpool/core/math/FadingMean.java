package io.kernelpool.core.math;

import io.kernelpool.core.bytes.Codec;

/** A mean in which old values count for less and less. */
public record FadingMean(double sum, double weight) {
  public static final FadingMean NONE = new FadingMean(0, 0);

  public static final Codec<FadingMean> CODEC =
      new Codec<>(
          (out, mean) -> out.putDouble(mean.sum).putDouble(mean.weight),
          in -> new FadingMean(in.getDouble(), in.getDouble()));

  /** The mean after the past has faded by {@code keep} and one more value has come. */
  public FadingMean after(double keep, double value) {
    return new FadingMean(keep * sum + value, keep * weight + 1);
  }

  /** The mean, or 0 of no values. */
  public double value() {
    return weight > 0 ? sum / weight : 0;
  }

  /** The mean with a guess that counts as some values. */
  public double shrunkTo(double guess, double values) {
    return (sum + values * guess) / (weight + values);
  }
}
