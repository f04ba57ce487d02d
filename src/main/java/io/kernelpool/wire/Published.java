package io.kernelpool.wire;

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
import io.kernelpool.avro.Pooled;
import io.kernelpool.avro.Scores;
import io.kernelpool.engine.result.Result;
import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.pool.monitor.Severity;
import io.kernelpool.price.risk.TailRisk;
import io.kernelpool.wire.json.Json;
import io.kernelpool.wire.json.ResultRecords;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a result that the dashboard, the report and the couriers use, and their one decoder.
 * It fills in what the records of an earlier release lack.
 */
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

  /** A record from a topic; null for a kind of result that no view shows. */
  static @Nullable Published parse(ResultKind kind, byte[] json) throws IOException {
    Class<? extends Published> type = typeOf(kind);
    return type == null ? null : JSON.readValue(json, type);
  }

  /** A result of the engine, as {@link #parse} would give it. */
  static @Nullable Published of(Result result) {
    return of(result.kind(), ResultRecords.of(result));
  }

  /** The same from a result's record. The kinds that come with every round skip the text. */
  static @Nullable Published of(ResultKind kind, SpecificRecord record) {
    if (record instanceof Pooled pooled) {
      return PublishedRounds.of(pooled);
    }
    if (record instanceof Scores scores) {
      return PublishedRounds.of(scores);
    }
    try {
      return typeOf(kind) == null ? null : parse(kind, Json.of(record));
    } catch (IOException cannotHappenInMemory) {
      throw new UncheckedIOException(cannotHappenInMemory);
    }
  }

  private static @Nullable Class<? extends Published> typeOf(ResultKind kind) {
    return switch (kind) {
      case POOLED -> PooledRecord.class;
      case SCORES -> ScoresRecord.class;
      case ALERTS -> AlertRecord.class;
      case REJECTED -> RejectedRecord.class;
      case WEIGHTS -> null;
    };
  }

  /**
   * What a PIT says of the 90% band. It reads a sample as draws, whose band is wider than their
   * own.
   */
  static @Nullable Boolean inBand(double pit) {
    return Double.isNaN(pit) ? null : pit >= 0.05 && pit <= 0.95;
  }

  /** A pooled record. */
  record PooledRecord(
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
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Map<String, Double> blendWeights,
      double[][] memberSketches,
      List<String> notes,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Price price,
      @JsonInclude(JsonInclude.Include.NON_EMPTY) List<TailRisk> risk)
      implements Published {
    public PooledRecord {
      risk = requireNonNullElse(risk, List.of());
    }
  }

  /** Of a distribution, only a categorical one's probabilities are drawn. */
  @JsonIgnoreProperties(ignoreUnknown = true) // Skips the draws unparsed.
  record Labels(@Nullable String type, @Nullable JsonNode probabilities) {}

  /** A pool's quantiles. */
  record Levels(double[] levels, double[] values) {}

  /** The rate that a round's return starts from. */
  record Price(double last) {}

  /** A scores record. */
  record ScoresRecord(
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
      implements Published {
    public ScoresRecord {
      if (inBand90 == null && pit != null && value.isNumber()) {
        inBand90 = inBand(pit);
      }
    }
  }

  /** One forecast's score. Only a member's has the other two. */
  record Scored(double score, @Nullable Double pit, @Nullable Double contribution) {}

  /** A rejected record. Its series is empty where that could not be read. */
  record RejectedRecord(String series, int horizon, String reason, String message)
      implements Published {
    public RejectedRecord {
      series = requireNonNullElse(series, "");
    }
  }

  /** An alert record. */
  record AlertRecord(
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
    public AlertRecord {
      if (Stream.of(series, target, at, kind, state, subject, subjectType, message)
          .anyMatch(field -> field == null)) {
        throw new IllegalArgumentException("A field of an alert is missing");
      }
      if (severity == null || severity.isEmpty()) {
        severity = Severity.of(subjectType.equals("member")).code();
      }
    }

    public static AlertRecord parse(byte[] json) throws IOException {
      AlertRecord notice = JSON.readValue(json, AlertRecord.class);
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

    public boolean concerns(String member) {
      return subjectType.equals("member") && subject.equals(member);
    }
  }
}
