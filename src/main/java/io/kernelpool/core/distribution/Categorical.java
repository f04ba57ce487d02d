package io.kernelpool.core.distribution;

import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.value.Require;
import io.kernelpool.core.value.Shape;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** Probabilities of labels. A label that is not listed has probability 0. */
public final class Categorical implements Distribution {
  private final SortedMap<String, Double> given;
  private final double total;

  Categorical(Map<String, Double> probabilities) {
    given = Collections.unmodifiableSortedMap(new TreeMap<>(probabilities));
    total = Vectors.sum(given.values().stream().mapToDouble(Double::doubleValue).toArray());
  }

  public static Categorical of(Map<String, Double> probabilities) {
    probabilities.forEach(
        (label, probability) -> Require.nonNegative("probabilities." + label, probability));
    Require.probabilities(
        "probabilities",
        probabilities.values().stream().mapToDouble(Double::doubleValue).toArray());
    return new Categorical(probabilities);
  }

  public static Categorical certain(String label) {
    return new Categorical(Map.of(label, 1.0));
  }

  /** The probabilities as given, which may miss a sum of 1, sorted by label. */
  public SortedMap<String, Double> probabilities() {
    return given;
  }

  public Set<String> labels() {
    return given.keySet();
  }

  public double probability(String label) {
    return given.getOrDefault(label, 0.0) / total;
  }

  @Override
  public Shape shape() {
    return Shape.LABEL;
  }

  @Override
  public int numbers() {
    return given.size();
  }
}
