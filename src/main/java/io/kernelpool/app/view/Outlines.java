package io.kernelpool.app.view;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.app.totals.Tally;
import io.kernelpool.core.distribution.Quantiles;
import io.kernelpool.wire.Published;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The few numbers that a chart keeps of a pooled round. */
final class Outlines {
  private static final int MOST_AXES = 4;
  private static final int MOST_LABELS = 32;
  private static final double[] FAN_LEVELS = {0.05, 0.25, 0.5, 0.75, 0.95};

  private Outlines() {}

  /** Most rounds have the members of the one before, and can share its list. */
  static Views.Charted round(Published.PooledRecord pool, List<String> earlierMembers) {
    List<String> members = earlierMembers.equals(pool.members()) ? earlierMembers : pool.members();
    String weighting = Tally.weighting(pool.scheme(), pool.weights().keySet()).orElse("");
    Map<String, Double> named = pool.weights().getOrDefault(weighting, Map.of());
    float[] weights = new float[members.size()];
    for (int i = 0; i < weights.length; i++) {
      weights[i] = named.getOrDefault(members.get(i), 0.0).floatValue();
    }
    List<String> labels = labels(pool);
    return new Views.Charted(
        pool.target(),
        pool.issuedAt().toEpochMilli(),
        outline(pool, labels),
        labels,
        (float) pool.memberEntropy(),
        (float) pool.disagreement(),
        (float) DisagreementWindow.underEqualWeights(pool.divergences()),
        weighting.intern(),
        members,
        weights,
        pool.price() == null ? null : pool.price().last(),
        pool.risk());
  }

  /** The fan's quantiles; or each axis's mean and sd; or the labels' probabilities. */
  private static double[] outline(Published.PooledRecord pool, List<String> labels) {
    Published.Levels quantiles = pool.quantiles();
    if (quantiles != null) {
      return fan(quantiles);
    }
    JsonNode mean = pool.mean();
    JsonNode sd = pool.sd();
    if (mean != null && sd != null && mean.isArray()) {
      return IntStream.range(0, Math.min(mean.size(), MOST_AXES))
          .boxed()
          .flatMapToDouble(
              axis -> DoubleStream.of(mean.get(axis).asDouble(), sd.get(axis).asDouble()))
          .toArray();
    }
    return labels.stream()
        .mapToDouble(
            label -> requireNonNull(pool.distribution().probabilities()).get(label).asDouble())
        .toArray();
  }

  private static double[] fan(Published.Levels quantiles) {
    double[] fan = new double[FAN_LEVELS.length];
    for (int i = 0; i < fan.length; i++) {
      int at = Arrays.binarySearch(quantiles.levels(), FAN_LEVELS[i]);
      fan[i] =
          at >= 0
              ? quantiles.values()[at]
              : Quantiles.of(quantiles.levels(), quantiles.values()).quantile(FAN_LEVELS[i]);
    }
    return fan;
  }

  private static List<String> labels(Published.PooledRecord pool) {
    JsonNode probabilities = pool.distribution().probabilities();
    return probabilities == null || !probabilities.isObject()
        ? List.of()
        : probabilities.properties().stream()
            .map(Map.Entry::getKey)
            .sorted()
            .limit(MOST_LABELS)
            .toList();
  }
}
