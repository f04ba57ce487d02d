package io.kernelpool.core.score;

import io.kernelpool.core.distribution.Categorical;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.value.Shape;
import io.kernelpool.core.value.Value;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** The Brier score, with kernel 1(a ≠ b): half the sum of squares, so (p − y)² for two labels. */
public final class BrierScore implements ScoringRule {
  @Override
  public String name() {
    return "brier";
  }

  @Override
  public void checkShape(Shape shape) {
    if (!shape.equals(Shape.LABEL)) {
      throw Reason.MISMATCH.because("score", "brier needs category labels, not " + shape);
    }
  }

  @Override
  public Geometry geometry(List<? extends Distribution> forecasts) {
    return Geometry.of(
        forecasts.stream().mapToDouble(this::entropy).toArray(),
        (i, j) -> divergence((Categorical) forecasts.get(i), (Categorical) forecasts.get(j)));
  }

  @Override
  public double entropy(Distribution forecast) {
    Categorical categorical = (Categorical) forecast;
    double sum = 0;
    for (String label : categorical.labels()) {
      double probability = categorical.probability(label);
      sum += probability * (1 - probability);
    }
    return sum / 2;
  }

  @Override
  public double score(Distribution forecast, double entropy, Value outcome) {
    return divergence((Categorical) forecast, Categorical.certain(((Value.Label) outcome).label()));
  }

  private static double divergence(Categorical a, Categorical b) {
    Set<String> labels = new TreeSet<>(a.labels());
    labels.addAll(b.labels());
    double sum = 0;
    for (String label : labels) {
      sum += Math.pow(a.probability(label) - b.probability(label), 2);
    }
    return sum / 2;
  }
}
