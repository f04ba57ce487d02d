package io.kernelpool.view;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.kernelpool.event.ResultKind;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The parts of a result that the views use. */
public sealed interface Published {
  ObjectMapper JSON =
      JsonMapper.builder()
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .build();

  String series();

  int horizon();

  /** Null for a kind of result that no view shows. */
  static @Nullable Published parse(ResultKind kind, byte[] json) throws IOException {
    return switch (kind) {
      case POOLED -> JSON.readValue(json, Pool.class);
      case SCORES -> JSON.readValue(json, Settlement.class);
      case ALERTS -> JSON.readValue(json, Notice.class);
      case WEIGHTS, REJECTED -> null;
    };
  }

  /** A pooled record. */
  record Pool(
      String series,
      int horizon,
      String target,
      int revision,
      String issuedAt,
      String scoringRule,
      String scheme,
      List<String> members,
      List<String> missing,
      Map<String, Map<String, Double>> weights,
      Labels distribution,
      @Nullable JsonNode mean,
      @Nullable JsonNode sd,
      @Nullable Levels quantiles,
      double entropy,
      double memberEntropy,
      double disagreement,
      double[][] divergences,
      Map<String, Double> shares,
      double[][] memberSketches,
      List<String> notes)
      implements Published {}

  /** Of a distribution, only a categorical one's probabilities are drawn. */
  @JsonIgnoreProperties(ignoreUnknown = true) // Skips the draws unparsed.
  record Labels(String type, @Nullable JsonNode probabilities) {}

  /** A pool's quantiles. */
  record Levels(double[] levels, double[] values) {}

  /** A scores record. */
  record Settlement(
      String series,
      int horizon,
      String target,
      int revision,
      String observedAt,
      JsonNode value,
      Map<String, Scored> schemes,
      @Nullable Double pit)
      implements Published {}

  /** One scheme's score. */
  record Scored(double score) {}

  /** An alert record. */
  record Notice(
      String series,
      int horizon,
      String target,
      String at,
      String kind,
      String state,
      String subject,
      String subjectType,
      String message,
      JsonNode evidence)
      implements Published {}
}
