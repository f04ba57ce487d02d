package io.kernelpool.core.score;

import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.value.Shape;
import io.kernelpool.core.value.Value;
import java.util.List;

/**
 * The score of a kernel L. With X and X′ independent draws from a forecast: its entropy is ½ E L(X,
 * X′), its divergence from another forecast Y is E L(X, Y) less both entropies, and its score is
 * its divergence from a point mass at the outcome. Lower is better.
 *
 * <p>The {@code check} methods say what a rule accepts; the others assume that they passed.
 */
public interface ScoringRule {
  /** The name that users write. */
  String name();

  /** The name with every parameter that changes the numbers. */
  default String signature() {
    return name();
  }

  /** Refuses outcomes of a shape that this rule can't score. */
  void checkShape(Shape shape);

  /** Refuses a forecast of an accepted shape whose score does not exist. */
  default void checkForecast(Distribution forecast) {}

  Geometry geometry(List<? extends Distribution> forecasts);

  /** A forecast's score, given its entropy, which is costly and usually known already. */
  double score(Distribution forecast, double entropy, Value outcome);

  default double entropy(Distribution forecast) {
    return geometry(List.of(forecast)).entropy(0);
  }

  default double score(Distribution forecast, Value outcome) {
    return score(forecast, entropy(forecast), outcome);
  }
}
