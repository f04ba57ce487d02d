package io.kernelpool.wire;

import static java.util.Objects.requireNonNull;

import io.kernelpool.distribution.Reason;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/**
 * The ways in which a record names its schema. Thread-safe.
 *
 * <pre>
 * single-object   C3 01   schema fingerprint (8 bytes, little-endian)   Avro body
 * Confluent       a {@link SchemaId}, unless that is in a header        Avro or JSON body
 * </pre>
 *
 * <p>A record is read under its writer's schema and then by field name, so older and newer schemas
 * both work.
 */
final class AvroFrames {
  private static final int SINGLE_OBJECT_HEADER = 10;
  private static final byte SINGLE_OBJECT_MARK = (byte) 0xC3;

  /** A schema that later changes must stay in this list, or its old records can't be read. */
  static final List<Schema> OWN_SCHEMAS =
      List.of(
          io.kernelpool.avro.Forecast.getClassSchema(),
          io.kernelpool.avro.Outcome.getClassSchema(),
          io.kernelpool.avro.Rate.getClassSchema(),
          io.kernelpool.avro.Pooled.getClassSchema(),
          io.kernelpool.avro.Weights.getClassSchema(),
          io.kernelpool.avro.Scores.getClassSchema(),
          io.kernelpool.avro.Alert.getClassSchema(),
          io.kernelpool.avro.Rejected.getClassSchema(),
          released("rate-1"),
          released("pooled-1"),
          released("scores-1"),
          released("alert-1"));

  private static final Map<Schema, Long> FINGERPRINTS =
      OWN_SCHEMAS.stream()
          .collect(Collectors.toMap(schema -> schema, SchemaNormalization::parsingFingerprint64));

  private static final ThreadLocal<@Nullable BinaryEncoder> ENCODERS = new ThreadLocal<>();

  private static final ThreadLocal<ByteArrayOutputStream> BUFFERS =
      ThreadLocal.withInitial(ByteArrayOutputStream::new);
  private static final int LARGEST_REUSED = 1 << 16;

  private final @Nullable SchemaRegistry registry;
  private final Map<Long, Schema> byFingerprint = new HashMap<>();
  private final Map<Schema, QuickDatumWriter> writers = new ConcurrentHashMap<>();

  /**
   * Where a record's body starts.
   *
   * @param schema what it was written with, or null if it is JSON
   */
  record Body(int start, @Nullable Schema schema) {}

  AvroFrames(@Nullable SchemaRegistry registry) {
    this.registry = registry;
    FINGERPRINTS.forEach((schema, fingerprint) -> byFingerprint.put(fingerprint, schema));
  }

  /** As in Confluent's client, an id in the record's header comes before one in its value. */
  Body bodyOf(byte[] bytes, byte @Nullable [] idHeader) {
    if (idHeader != null) {
      return registered(SchemaId.of(idHeader), bytes, 0);
    }
    if (SchemaId.starts(bytes)) {
      SchemaId id = SchemaId.of(bytes);
      return registered(id, bytes, id.length());
    }
    return bytes.length > 0 && bytes[0] == SINGLE_OBJECT_MARK ? own(bytes) : new Body(0, null);
  }

  private Body own(byte[] bytes) {
    if (bytes.length < SINGLE_OBJECT_HEADER || bytes[1] != 1) {
      throw SchemaId.cutOff();
    }
    Schema schema =
        byFingerprint.get(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getLong(2));
    if (schema == null) {
      throw Reason.MALFORMED.because(
          "event",
          "is single-object Avro whose schema is none of Kernelpool's; other schemas need a"
              + " registry");
    }
    return new Body(SINGLE_OBJECT_HEADER, schema);
  }

  private Body registered(SchemaId id, byte[] bytes, int start) {
    if (Json.isObject(bytes, start)) {
      return new Body(start, null);
    }
    if (registry == null) {
      throw Reason.MALFORMED.because(
          "event", "looks like Confluent-framed Avro, which needs --schema-registry");
    }
    return new Body(start, registry.schema(id).orElse(null));
  }

  /** Confluent-framed under the topic's subject if there is a registry, else single-object. */
  byte[] write(SpecificRecord record, String topic) {
    Schema schema = record.getSchema();
    ByteArrayOutputStream bytes = BUFFERS.get();
    bytes.reset();
    bytes.writeBytes(
        registry == null
            ? ByteBuffer.allocate(SINGLE_OBJECT_HEADER)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(SINGLE_OBJECT_MARK)
                .put((byte) 1)
                .putLong(requireNonNull(FINGERPRINTS.get(schema)))
                .array()
            : ByteBuffer.allocate(SchemaId.ID_LENGTH)
                .put((byte) 0)
                .putInt(registry.idOf(topic + "-value", schema))
                .array());
    try {
      BinaryEncoder body = EncoderFactory.get().binaryEncoder(bytes, ENCODERS.get());
      ENCODERS.set(body);
      writers
          .computeIfAbsent(
              schema,
              key -> new QuickDatumWriter(key, ((SpecificRecordBase) record).getSpecificData()))
          .write(record, body);
      body.flush();
    } catch (IOException cannotHappenInMemory) {
      throw new UncheckedIOException(cannotHappenInMemory);
    }
    if (bytes.size() > LARGEST_REUSED) {
      BUFFERS.remove();
      ENCODERS.remove();
    }
    return bytes.toByteArray();
  }

  private static Schema released(String name) {
    try (InputStream text = AvroFrames.class.getResourceAsStream("released/" + name + ".avsc")) {
      return new Schema.Parser().parse(text);
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }
}
