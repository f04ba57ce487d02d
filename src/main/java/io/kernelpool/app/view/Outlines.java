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
import org.jspecify.annotations.Nullable;

/** The few numbers that a chart keeps of a pooled round. */
final class Outlines {
  private static final int MOST_AXES = 4;
  private static final int MOST_LABELS = 32;
  private static final double[] FAN_LEVELS = {0.05, 0.25, 0.5, 0.75, 0.95};

  private Outlines() {}

  /** Most rounds have the members and schemes of the one before, and can share its lists. */
  static Views.Charted round(Published.PooledRecord pool, Views.@Nullable Charted earlier) {
    List<String> members = shared(pool.members(), earlier == null ? null : earlier.members());
    String weighting = Tally.weighting(pool.scheme(), pool.weights().keySet()).orElse("");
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
        inOrder(pool.weights().getOrDefault(weighting, Map.of()), members),
        pool.price() == null ? null : pool.price().last(),
        pool.risk(),
        blend(pool, earlier == null ? null : earlier.blend()));
  }

  private static Views.@Nullable Blend blend(
      Published.PooledRecord pool, Views.@Nullable Blend earlier) {
    Map<String, Double> inside = pool.blendWeights();
    if (inside == null) {
      return null;
    }
    List<String> schemes =
        shared(List.copyOf(pool.shares().keySet()), earlier == null ? null : earlier.schemes());
    return new Views.Blend(
        schemes, inOrder(pool.shares(), schemes), inOrder(inside, pool.members()));
  }

  private static List<String> shared(List<String> names, @Nullable List<String> earlier) {
    return earlier != null && earlier.equals(names) ? earlier : names;
  }

  private static float[] inOrder(Map<String, Double> named, List<String> names) {
    float[] values = new float[names.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = named.getOrDefault(names.get(i), 0.0).floatValue();
    }
    return values;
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
