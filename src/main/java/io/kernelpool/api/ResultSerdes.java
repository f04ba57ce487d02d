package io.kernelpool.api;

import io.kernelpool.avro.Alert;
import io.kernelpool.avro.Pooled;
import io.kernelpool.avro.Rejected;
import io.kernelpool.avro.Scores;
import io.kernelpool.avro.Weights;
import io.kernelpool.core.error.RefusedException;
import io.kernelpool.wire.WireFormat;
import io.kernelpool.wire.json.JsonToAvro;
import io.kernelpool.wire.registry.SchemaRegistry;
import java.net.URI;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * Serdes for the values of the result topics, whose keys are text. They read JSON and either
 * framing of Avro, from this release or an earlier one, and give text as {@link String}. As the
 * service does, they write by release 2's schemas, and carry later fields in a header. Thread-safe.
 */
public final class ResultSerdes implements AutoCloseable {
  private final @Nullable SchemaRegistry registry;
  private final WireFormat format;

  /** For topics that use no schema registry. They write Avro's single-object encoding. */
  public ResultSerdes() {
    registry = null;
    format = new WireFormat(WireFormat.Encoding.AVRO, null);
  }

  /** For Confluent-framed Avro too, which they write. The URL may hold a user and a password. */
  public ResultSerdes(URI schemaRegistry) {
    registry = new SchemaRegistry(schemaRegistry, null);
    format = new WireFormat(WireFormat.Encoding.AVRO, registry);
  }

  /** For the {@code pooled} topic. */
  public Serde<Pooled> pooled() {
    return of(Pooled::new);
  }

  /** For the {@code weights} topic. */
  public Serde<Weights> weights() {
    return of(Weights::new);
  }

  /** For the {@code scores} topic. */
  public Serde<Scores> scores() {
    return of(Scores::new);
  }

  /** For the {@code alerts} topic. */
  public Serde<Alert> alerts() {
    return of(Alert::new);
  }

  /** For the {@code rejected} topic. */
  public Serde<Rejected> rejected() {
    return of(Rejected::new);
  }

  private <T extends SpecificRecord> Serde<T> of(Supplier<T> blank) {
    return Serdes.serdeFrom(new Writing<>(format), new Reading<>(format, blank));
  }

  private static Headers orNone(@Nullable Headers headers) {
    return headers == null ? new RecordHeaders() : headers;
  }

  /** Null stands for null, as in a tombstone. */
  private record Writing<T extends SpecificRecord>(WireFormat format) implements Serializer<T> {
    @Override
    public byte @Nullable [] serialize(
        String topic, @Nullable Headers headers, @Nullable T record) {
      return record == null ? null : format.encodeResult(record, topic, orNone(headers));
    }

    /** With no header to put them in, the later fields stay in the value. */
    @Override
    public byte @Nullable [] serialize(String topic, @Nullable T record) {
      return record == null ? null : format.encodeRecord(record, topic);
    }
  }

  private record Reading<T extends SpecificRecord>(WireFormat format, Supplier<T> blank)
      implements Deserializer<T> {
    @Override
    public @Nullable T deserialize(
        String topic, @Nullable Headers headers, byte @Nullable [] bytes) {
      try {
        return bytes == null
            ? null
            : JsonToAvro.fill(blank.get(), format.toJson(bytes, orNone(headers)));
      } catch (RefusedException unreadable) {
        throw new SerializationException(
            "A record of " + topic + " can't be read: " + unreadable.getMessage(), unreadable);
      }
    }

    @Override
    public @Nullable T deserialize(String topic, byte @Nullable [] bytes) {
      return deserialize(topic, null, bytes);
    }
  }

  /** Gives up any wait for the registry. */
  @Override
  public void close() {
    if (registry != null) {
      registry.close();
    }
  }
}
