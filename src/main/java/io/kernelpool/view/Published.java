package io.kernelpool.view;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import io.kernelpool.event.ResultKind;
import io.kernelpool.monitor.Severity;
import io.kernelpool.risk.TailRisk;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The parts of a result that the views use. Release 1's records lack some fields. */
public sealed interface Published {
  ObjectMapper JSON =
      JsonMapper.builder()
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .addModule(
              new SimpleModule()
                  .addSerializer(Instant.class, ToStringSerializer.instance)
                  .addDeserializer(
                      Instant.class,
                      new JsonDeserializer<>() {
                        @Override
                        public Instant deserialize(JsonParser in, DeserializationContext context)
                            throws IOException {
                          return Instant.parse(in.getText());
                        }
                      }))
          .build();

  String series();

  int horizon();

  /** Null for a kind of result that no view shows. */
  static @Nullable Published parse(ResultKind kind, byte[] json) throws IOException {
    return switch (kind) {
      case POOLED -> JSON.readValue(json, Pool.class);
      case SCORES -> JSON.readValue(json, Settlement.class);
      case ALERTS -> Notice.parse(json);
      case WEIGHTS, REJECTED -> null;
    };
  }

  /** A pooled record. */
  record Pool(
      String series,
      int horizon,
      String target,
      int revision,
      Instant issuedAt,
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
      List<String> notes,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Price price,
      @JsonInclude(JsonInclude.Include.NON_EMPTY) List<TailRisk> risk)
      implements Published {
    public Pool {
      risk = requireNonNullElse(risk, List.of());
    }
  }

  /** Of a distribution, only a categorical one's probabilities are drawn. */
  @JsonIgnoreProperties(ignoreUnknown = true) // Skips the draws unparsed.
  record Labels(@Nullable String type, @Nullable JsonNode probabilities) {
    static final Labels NONE = new Labels(null, null);
  }

  /** A pool's quantiles. */
  record Levels(double[] levels, double[] values) {}

  /** The rate that a round's return starts from. */
  record Price(double last) {}

  /** A scores record. */
  record Settlement(
      String series,
      int horizon,
      String target,
      int revision,
      Instant observedAt,
      JsonNode value,
      String scheme,
      Map<String, Scored> members,
      Map<String, Scored> schemes,
      @Nullable Double pit,
      @Nullable Boolean inBand90)
      implements Published {}

  /** One forecast's score. Only a member's has the other two. */
  record Scored(double score, @Nullable Double pit, @Nullable Double contribution) {}

  /** An alert record. */
  record Notice(
      String series,
      int horizon,
      String target,
      Instant at,
      String kind,
      String state,
      String severity,
      String subject,
      String subjectType,
      String message,
      JsonNode evidence)
      implements Published {
    public Notice {
      if (Stream.of(series, target, at, kind, state, subject, subjectType, message)
          .anyMatch(field -> field == null)) {
        throw new IllegalArgumentException("A field of an alert is missing");
      }
      if (severity == null || severity.isEmpty()) {
        severity = Severity.of(subjectType.equals("member")).code();
      }
    }

    public static Notice parse(byte[] json) throws IOException {
      Notice notice = JSON.readValue(json, Notice.class);
      if (notice == null) {
        throw new IOException("null is not an alert");
      }
      return notice;
    }

    public boolean raises() {
      return state.equals("raised");
    }

    public boolean callsForAction() {
      return severity.equals(Severity.ACTION.code());
    }

    boolean concerns(String member) {
      return subjectType.equals("member") && subject.equals(member);
    }
  }
}
