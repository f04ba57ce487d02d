package io.kernelpool.api;

import io.kernelpool.core.value.Value;

/** What happened: a number, a vector or a label. */
public final class Observation {
  private final Value value;

  private Observation(Value value) {
    this.value = value;
  }

  public static Observation of(double number) {
    return new Observation(new Value.Scalar(number));
  }

  public static Observation of(double[] vector) {
    return new Observation(Value.Vector.of(vector));
  }

  public static Observation of(String label) {
    return new Observation(new Value.Label(label));
  }

  Value value() {
    return value;
  }
}
