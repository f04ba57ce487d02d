package io.kernelpool.core.score;

import io.kernelpool.core.distribution.Categorical;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.math.Range;
import io.kernelpool.core.value.Shape;
import io.kernelpool.core.value.Value;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The choice of a scoring rule and its parameters, and the one place where rules are registered.
 *
 * @param name the rule, or null to choose by the shape of the outcome
 * @param categories every possible label, in order; empty if any label may occur
 * @param matrix for squared error; empty for the identity
 */
public record ScoreSettings(
    @Nullable String name, List<String> categories, List<List<Double>> matrix, Range thresholds) {
  private static final Map<String, Function<ScoreSettings, ScoringRule>> RULES =
      Collections.synchronizedMap(new LinkedHashMap<>());

  static {
    RULES.put("crps", settings -> Crps.plain());
    RULES.put("tw-crps", ScoreSettings::thresholdWeighted);
    RULES.put("energy", settings -> new EnergyScore());
    RULES.put(SquaredError.NAME, settings -> SquaredError.of(settings.matrix));
    RULES.put("brier", settings -> new BrierScore());
    RULES.put("rps", settings -> RankedProbabilityScore.of(settings.categories));
  }

  /** Adds a user's rule. */
  public static void register(ScoringRule rule) {
    if (RULES.putIfAbsent(rule.name(), settings -> rule) != null) {
      throw Reason.INVALID.because("name", "there already is a score named " + rule.name());
    }
  }

  public static List<String> names() {
    return List.copyOf(RULES.keySet());
  }

  /** The chosen rule, or else the usual one for the shape. */
  public ScoringRule rule(Shape shape) {
    String usual =
        switch (shape.kind()) {
          case SCALAR -> "crps";
          case VECTOR -> "energy";
          case LABEL -> "brier";
        };
    Function<ScoreSettings, ScoringRule> factory = RULES.get(name == null ? usual : name);
    if (factory == null) {
      throw Reason.INVALID.because("score", "must be one of " + names());
    }
    return factory.apply(this);
  }

  /** Refuses a forecast that has no score in a series of this shape. */
  public void check(ScoringRule rule, Shape series, Distribution forecast) {
    checkShape("distribution", rule, series, forecast.shape());
    try {
      rule.checkForecast(forecast);
    } catch (RefusedException refusal) {
      throw refusal.within("distribution");
    }
    if (forecast instanceof Categorical categorical) {
      categorical.labels().forEach(label -> checkLabel("distribution.probabilities", label));
    }
  }

  /** Refuses an outcome that can't be scored in a series of this shape. */
  public void check(ScoringRule rule, Shape series, Value outcome) {
    checkShape("value", rule, series, outcome.shape());
    if (outcome instanceof Value.Label label) {
      checkLabel("value", label.label());
    }
  }

  private static void checkShape(String field, ScoringRule rule, Shape series, Shape shape) {
    if (!series.equals(shape)) {
      throw Reason.MISMATCH.because(field, "the series holds " + series + ", not " + shape);
    }
    rule.checkShape(shape);
  }

  private void checkLabel(String field, String label) {
    if (!categories.isEmpty() && !categories.contains(label)) {
      throw Reason.MISMATCH.because(field, "'" + label + "' is not among the series' categories");
    }
  }

  private ScoringRule thresholdWeighted() {
    if (thresholds.isAll()) {
      throw Reason.INVALID.because("thresholds", "tw-crps needs a lower one, an upper one or both");
    }
    return Crps.between(thresholds);
  }
}
