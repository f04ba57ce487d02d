package io.kernelpool.score;

import io.kernelpool.distribution.Range;
import io.kernelpool.distribution.Reason;
import io.kernelpool.distribution.Shape;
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
      new LinkedHashMap<>();

  static {
    RULES.put("crps", settings -> Crps.plain());
    RULES.put("tw-crps", ScoreSettings::thresholdWeighted);
    RULES.put("energy", settings -> new EnergyScore());
    RULES.put("squared-error", settings -> SquaredError.of(settings.matrix));
    RULES.put("brier", settings -> new BrierScore());
    RULES.put("rps", settings -> RankedProbabilityScore.of(settings.categories));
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

  private ScoringRule thresholdWeighted() {
    if (thresholds.equals(Range.ALL)) {
      throw Reason.INVALID.because("thresholds", "tw-crps needs a lower one, an upper one or both");
    }
    return Crps.between(thresholds);
  }
}
