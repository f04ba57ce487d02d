package io.kernelpool.kafka.topology;

import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.id.RoundId;
import io.kernelpool.core.input.Origin;
import io.kernelpool.core.warning.Warning;
import io.kernelpool.core.warning.Warnings;
import io.kernelpool.engine.cost.RecordCap;
import io.kernelpool.engine.result.Alert;
import io.kernelpool.engine.result.PooledForecast;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.engine.result.Result;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.engine.result.Weights;
import io.kernelpool.kafka.cluster.RecordCaps;
import io.kernelpool.kafka.cluster.Topics;
import io.kernelpool.wire.WireFormat;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serializer;

/**
 * Turns results into records that fit their topics, since one that did not would stop the service
 * at every restart. The engine refuses forecasts whose results might not fit, so this seldom has to
 * act: when a cap has been lowered under open rounds, for one.
 */
record ResultEncoder(Topics topics, RecordCaps caps, WireFormat format, Observer observer) {
  /** Fits under the least cap, however its characters are escaped. */
  private static final int SHORT_PAYLOAD = 2000;

  /** A record's value and headers, and where it goes. */
  record Encoded(String topic, byte[] value, Headers headers) {
    int size() {
      int size = value.length;
      for (Header header : headers) {
        size += header.value().length;
      }
      return size;
    }
  }

  /** Hands a record's parts to the producer. */
  static final class Sink implements Serializer<Encoded> {
    @Override
    public byte[] serialize(String topic, Headers headers, Encoded record) {
      record.headers.forEach(headers::add);
      return record.value;
    }

    @Override
    public byte[] serialize(String topic, Encoded record) {
      throw new UnsupportedOperationException("A result may need its headers");
    }
  }

  Encoded encode(Result result) {
    Encoded encoded = asItIs(result);
    RecordCap cap = caps.of(encoded.topic);
    if (encoded.size() <= cap.room()) {
      return encoded;
    }
    if (result instanceof Rejected rejected) {
      return asItIs(WireFormat.withPayloadCut(rejected, SHORT_PAYLOAD));
    }
    RefusedException refusal =
        cap.refusal(result.kind().toString(), "the record takes", encoded.size());
    RoundId round = roundOf(result);
    Warnings.raise(
        Warning.RESULT_TOO_LARGE,
        "A result of " + round.series() + " was not published; " + refusal.getMessage());
    Rejected instead =
        new Rejected(
            round.series(),
            round.horizon(),
            round.target(),
            refusal.reason(),
            refusal.getMessage(),
            new Origin.Topic(encoded.topic, -1, -1),
            new Rejected.Cells(""));
    observer.produced(instead);
    return asItIs(instead);
  }

  private Encoded asItIs(Result result) {
    String topic = topics.of(result.kind());
    Headers headers = new RecordHeaders();
    return new Encoded(topic, format.encode(result, topic, headers), headers);
  }

  /** Of any result but a rejection. */
  static RoundId roundOf(Result result) {
    return switch (result.kind()) {
      case POOLED -> ((PooledForecast) result).round();
      case WEIGHTS -> ((Weights) result).round();
      case SCORES -> ((Scores) result).round();
      case ALERTS -> ((Alert) result).round();
      case REJECTED -> throw new IllegalArgumentException("A rejection may have no round");
    };
  }
}
