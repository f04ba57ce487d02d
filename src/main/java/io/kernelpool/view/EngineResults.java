package io.kernelpool.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.kernelpool.distribution.Categorical;
import io.kernelpool.distribution.Distribution;
import io.kernelpool.distribution.ScalarDistribution;
import io.kernelpool.distribution.Value;
import io.kernelpool.event.Alert;
import io.kernelpool.event.PooledForecast;
import io.kernelpool.event.Result;
import io.kernelpool.event.RoundId;
import io.kernelpool.event.Scores;
import io.kernelpool.risk.PriceQuantiles;
import io.kernelpool.wire.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The engine's results as {@link Published#parse} would read their JSON, without writing it. */
final class EngineResults {
  private EngineResults() {}

  /** Null for a kind of result that no view shows. */
  static @Nullable Published shown(Result result) {
    if (result instanceof PooledForecast pooled) {
      return pool(pooled);
    }
    if (result instanceof Scores scores) {
      return settlement(scores);
    }
    return result instanceof Alert alert ? notice(alert) : null;
  }

  private static Published.Pool pool(PooledForecast pooled) {
    Map<String, Map<String, Double>> weights = new LinkedHashMap<>();
    pooled.weights().forEach((scheme, own) -> weights.put(scheme, named(pooled.members(), own)));
    Distribution distribution = pooled.distribution().distribution();
    boolean scalar = distribution instanceof ScalarDistribution;
    PooledForecast.Summary summary = pooled.summary();
    RoundId round = pooled.round();
    PriceQuantiles price = pooled.price();
    return new Published.Pool(
        round.series(),
        round.horizon(),
        round.target(),
        pooled.revision(),
        Instant.ofEpochMilli(pooled.issuedAt()),
        pooled.scoringRule(),
        pooled.scheme(),
        pooled.members(),
        pooled.missing(),
        weights,
        distribution instanceof Categorical labels
            ? new Published.Labels(
                "categorical", Published.JSON.valueToTree(labels.probabilities()))
            : Published.Labels.NONE,
        summary.mean().length == 0 ? null : numbers(summary.mean(), scalar),
        summary.sd().length == 0 ? null : numbers(summary.sd(), scalar),
        scalar ? new Published.Levels(summary.levels(), summary.quantiles()) : null,
        pooled.entropy(),
        pooled.memberEntropy(),
        pooled.disagreement(),
        pooled.geometry().divergences(),
        pooled.shares(),
        pooled.memberSketches().toArray(double[][]::new),
        pooled.notes(),
        price == null ? null : new Published.Price(price.last()),
        pooled.risk());
  }

  private static Map<String, Double> named(List<String> names, double[] values) {
    Map<String, Double> named = new LinkedHashMap<>(2 * values.length);
    for (int i = 0; i < values.length; i++) {
      named.put(names.get(i), values[i]);
    }
    return named;
  }

  private static JsonNode numbers(double[] values, boolean scalar) {
    if (scalar) {
      return DoubleNode.valueOf(values[0]);
    }
    ArrayNode array = Published.JSON.createArrayNode();
    for (double value : values) {
      array.add(value);
    }
    return array;
  }

  private static Published.Settlement settlement(Scores scores) {
    RoundId round = scores.round();
    Value value = scores.value();
    Map<String, Published.Scored> members = new LinkedHashMap<>(2 * scores.members().size());
    scores
        .members()
        .forEach(
            (name, own) ->
                members.put(
                    name, new Published.Scored(own.score(), own.pit(), own.contribution())));
    Map<String, Published.Scored> schemes = new LinkedHashMap<>();
    scores
        .schemes()
        .forEach((name, own) -> schemes.put(name, new Published.Scored(own.score(), null, null)));
    return new Published.Settlement(
        round.series(),
        round.horizon(),
        round.target(),
        scores.revision(),
        Instant.ofEpochMilli(scores.observedAt()),
        value instanceof Value.Label label
            ? TextNode.valueOf(label.label())
            : numbers(value.toArray(), value instanceof Value.Scalar),
        scores.scheme(),
        members,
        schemes,
        scores.pit(),
        scores.inPublishedBand());
  }

  /** Alerts are few and small, and a view shows their evidence as the topic has it. */
  private static Published.Notice notice(Alert alert) {
    try {
      return Published.Notice.parse(Json.of(alert));
    } catch (IOException cannotHappenInMemory) {
      throw new UncheckedIOException(cannotHappenInMemory);
    }
  }
}
