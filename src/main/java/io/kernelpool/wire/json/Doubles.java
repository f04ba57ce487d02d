package io.kernelpool.wire.json;

import java.util.AbstractList;
import java.util.RandomAccess;

/** An array as the list that Avro wants, without copying it. */
public final class Doubles extends AbstractList<Double> implements RandomAccess {
  private final double[] array;

  Doubles(double[] array) {
    this.array = array;
  }

  public double[] array() {
    return array;
  }

  @Override
  public Double get(int index) {
    return array[index];
  }

  @Override
  public int size() {
    return array.length;
  }
}
