package io.kernelpool.api;

import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.math.Range;
import io.kernelpool.core.score.ScoreSettings;
import io.kernelpool.core.score.ScoringRule;
import io.kernelpool.core.value.Shape;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;

/**
 * A scoring rule; lower is better. Immutable and thread-safe. A forecast or an outcome that it
 * can't score gives an {@link IllegalArgumentException}.
 */
public final class KernelScore {
  private final ScoreSettings settings;
  private final ScoringRule rule;

  private KernelScore(
      String name, List<String> categories, List<List<Double>> matrix, Range thresholds) {
    settings = new ScoreSettings(name, List.copyOf(categories), matrix, thresholds);
    rule = settings.rule(Shape.SCALAR);
  }

  static KernelScore named(String name) {
    return new KernelScore(name, List.of(), List.of(), Range.ALL);
  }

  /** The continuous ranked probability score, for numbers. */
  public static KernelScore crps() {
    return named("crps");
  }

  /** The CRPS between two thresholds, either of which may be infinite. */
  public static KernelScore thresholdWeightedCrps(double lower, double upper) {
    return new KernelScore("tw-crps", List.of(), List.of(), new Range(lower, upper));
  }

  /** The energy score, for vectors. */
  public static KernelScore energy() {
    return named("energy");
  }

  /** The squared error of the mean, for numbers or vectors. */
  public static KernelScore squaredError() {
    return named("squared-error");
  }

  /** Squared error under a symmetric, positive semi-definite matrix. */
  public static KernelScore squaredError(double[][] matrix) {
    return new KernelScore(
        "squared-error",
        List.of(),
        Arrays.stream(matrix).map(row -> Arrays.stream(row).boxed().toList()).toList(),
        Range.ALL);
  }

  /** The Brier score, for labels. */
  public static KernelScore brier() {
    return named("brier");
  }

  /** The ranked probability score, for these labels in this order. */
  public static KernelScore rankedProbability(List<String> categories) {
    return new KernelScore("rps", categories, List.of(), Range.ALL);
  }

  public double score(Prediction forecast, Observation outcome) {
    check(List.of(forecast), outcome);
    return rule.score(forecast.distribution(), outcome.value());
  }

  /** The score that a forecast expects of itself. */
  public double entropy(Prediction forecast) {
    return rule.geometry(checked(List.of(forecast))).entropy(0);
  }

  /** How far apart two forecasts are: symmetric, and 0 between equals. */
  public double divergence(Prediction a, Prediction b) {
    return rule.geometry(checked(List.of(a, b))).divergence(0, 1);
  }

  ScoreSettings settings() {
    return settings;
  }

  private List<Distribution> checked(Collection<Prediction> forecasts) {
    List<Distribution> distributions = forecasts.stream().map(Prediction::distribution).toList();
    if (distributions.isEmpty()) {
      throw Reason.INVALID.because("forecasts", "must not be empty");
    }
    distributions.forEach(each -> settings.check(rule, distributions.get(0).shape(), each));
    return distributions;
  }

  private void check(Collection<Prediction> forecasts, Observation outcome) {
    settings.check(rule, checked(forecasts).get(0).shape(), outcome.value());
  }
}
