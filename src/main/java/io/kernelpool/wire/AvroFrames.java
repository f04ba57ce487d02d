package io.kernelpool.wire;

import io.kernelpool.core.error.Reason;
import io.kernelpool.wire.json.Json;
import io.kernelpool.wire.registry.SchemaId;
import io.kernelpool.wire.registry.SchemaRegistry;
import io.kernelpool.wire.released.ReleasedSchemas;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.message.SchemaStore;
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

  static final List<Schema> OWN_SCHEMAS =
      List.of(
          io.kernelpool.avro.Forecast.getClassSchema(),
          io.kernelpool.avro.Outcome.getClassSchema(),
          io.kernelpool.avro.Rate.getClassSchema(),
          io.kernelpool.avro.Pooled.getClassSchema(),
          io.kernelpool.avro.Weights.getClassSchema(),
          io.kernelpool.avro.Scores.getClassSchema(),
          io.kernelpool.avro.Alert.getClassSchema(),
          io.kernelpool.avro.Rejected.getClassSchema());

  private static final ThreadLocal<@Nullable BinaryEncoder> ENCODERS = new ThreadLocal<>();

  private static final ThreadLocal<ByteArrayOutputStream> BUFFERS =
      ThreadLocal.withInitial(ByteArrayOutputStream::new);
  private static final int LARGEST_REUSED = 1 << 16;

  private final @Nullable SchemaRegistry registry;
  private final SchemaStore byFingerprint;
  private final Map<Schema, Writer> writers = new ConcurrentHashMap<>();

  private record Writer(long fingerprint, QuickDatumWriter body) {}

  /**
   * Where a record's body starts.
   *
   * @param schema what it was written with, or null if it is JSON
   */
  record Body(int start, @Nullable Schema schema) {}

  AvroFrames(@Nullable SchemaRegistry registry) {
    this.registry = registry;
    SchemaStore.Cache own = new SchemaStore.Cache();
    OWN_SCHEMAS.forEach(own::addSchema);
    byFingerprint = ReleasedSchemas.after(own);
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
        byFingerprint.findByFingerprint(
            ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getLong(2));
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
    return write(record, record.getSchema(), record, topic);
  }

  /** The same for a form of a record under another of its schemas. */
  byte[] write(SpecificRecord record, Schema schema, IndexedRecord form, String topic) {
    Writer writer =
        writers.computeIfAbsent(
            schema,
            key ->
                new Writer(
                    SchemaNormalization.parsingFingerprint64(key),
                    new QuickDatumWriter(key, ((SpecificRecordBase) record).getSpecificData())));
    ByteArrayOutputStream bytes = BUFFERS.get();
    bytes.reset();
    bytes.writeBytes(
        registry == null
            ? ByteBuffer.allocate(SINGLE_OBJECT_HEADER)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(SINGLE_OBJECT_MARK)
                .put((byte) 1)
                .putLong(writer.fingerprint)
                .array()
            : ByteBuffer.allocate(SchemaId.ID_LENGTH)
                .put((byte) 0)
                .putInt(registry.idOf(topic + "-value", schema))
                .array());
    try {
      BinaryEncoder body = EncoderFactory.get().binaryEncoder(bytes, ENCODERS.get());
      ENCODERS.set(body);
      writer.body.write(form, body);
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
}
