package io.kernelpool.wire;

import static java.util.Objects.requireNonNull;

import io.kernelpool.distribution.Reason;
import io.kernelpool.event.Limits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.SystemLimitException;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/**
 * The two ways in which an Avro record names its schema. Thread-safe.
 *
 * <pre>
 * single-object   C3 01   schema fingerprint (8 bytes, little-endian)   body
 * Confluent       00      registry id (4 bytes, big-endian)             body
 * </pre>
 *
 * <p>A record is read under its writer's schema and then by field name, so older and newer schemas
 * both work, and no class is ever loaded because a schema names it.
 */
final class AvroFrames {
  private static final int SINGLE_OBJECT_HEADER = 10;
  private static final int CONFLUENT_HEADER = 5;

  static {
    // Without limits, a few bytes can claim an array of gigabytes.
    Properties system = System.getProperties();
    system.putIfAbsent(
        SystemLimitException.MAX_COLLECTION_LENGTH_PROPERTY,
        "" + Limits.EVENT_BYTES / Double.BYTES);
    system.putIfAbsent(SystemLimitException.MAX_STRING_LENGTH_PROPERTY, "" + Limits.EVENT_BYTES);
    system.putIfAbsent(SystemLimitException.MAX_BYTES_LENGTH_PROPERTY, "" + Limits.EVENT_BYTES);
  }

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
          released("pooled-1"));

  private static final Map<Schema, Long> FINGERPRINTS =
      OWN_SCHEMAS.stream()
          .collect(Collectors.toMap(schema -> schema, SchemaNormalization::parsingFingerprint64));

  private static final ThreadLocal<@Nullable BinaryEncoder> ENCODERS = new ThreadLocal<>();

  private final @Nullable SchemaRegistry registry;
  private final boolean keepMapOrder;
  private final Map<Long, GenericDatumReader<Object>> byFingerprint = new HashMap<>();
  private final Map<Integer, GenericDatumReader<Object>> byId = new ConcurrentHashMap<>();
  private final Map<Schema, QuickDatumWriter> writers = new ConcurrentHashMap<>();

  /** Keeping the order of maps costs Avro's fast reader, which large inputs need. */
  AvroFrames(@Nullable SchemaRegistry registry, boolean keepMapOrder) {
    this.keepMapOrder = keepMapOrder;
    this.registry = registry;
    FINGERPRINTS.forEach((schema, fingerprint) -> byFingerprint.put(fingerprint, reader(schema)));
  }

  private GenericDatumReader<Object> reader(Schema schema) {
    GenericData data = new GenericData();
    data.setFastReaderEnabled(!keepMapOrder);
    return new GenericDatumReader<>(schema, schema, data) {
      @Override
      protected Object newMap(@Nullable Object old, int size) {
        return new LinkedHashMap<>();
      }
    };
  }

  static boolean isAvro(byte[] bytes) {
    return bytes.length > 0 && (bytes[0] == 0 || bytes[0] == (byte) 0xC3);
  }

  IndexedRecord read(byte[] bytes) {
    int header = bytes[0] == 0 ? CONFLUENT_HEADER : SINGLE_OBJECT_HEADER;
    if (bytes.length < header || (bytes[0] != 0 && bytes[1] != 1)) {
      throw Reason.MALFORMED.because(
          "event", "starts like Avro, but its header is cut off or unknown");
    }
    GenericDatumReader<Object> reader =
        bytes[0] == 0 ? registered(ByteBuffer.wrap(bytes).getInt(1)) : own(bytes);
    try {
      BinaryDecoder body =
          DecoderFactory.get().binaryDecoder(bytes, header, bytes.length - header, null);
      if (reader.read(null, body) instanceof IndexedRecord record && body.isEnd()) {
        return record;
      }
    } catch (IOException | RuntimeException | StackOverflowError broken) {
      throw Reason.MALFORMED.because(
          "event", "is Avro that is cut off or does not match its schema");
    }
    throw Reason.MALFORMED.because("event", "is Avro, but not exactly one record");
  }

  private GenericDatumReader<Object> own(byte[] bytes) {
    GenericDatumReader<Object> reader =
        byFingerprint.get(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getLong(2));
    if (reader == null) {
      throw Reason.MALFORMED.because(
          "event",
          "is single-object Avro whose schema is none of Kernelpool's; other schemas need a"
              + " registry");
    }
    return reader;
  }

  private GenericDatumReader<Object> registered(int id) {
    if (registry == null) {
      throw Reason.MALFORMED.because(
          "event", "looks like Confluent-framed Avro, which needs --schema-registry");
    }
    GenericDatumReader<Object> reader = byId.get(id);
    if (reader == null) {
      reader = reader(registry.schema(id));
      byId.put(id, reader);
    }
    return reader;
  }

  /** Confluent-framed under the topic's subject if there is a registry, else single-object. */
  byte[] write(SpecificRecord record, String topic) {
    Schema schema = record.getSchema();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(512);
    bytes.writeBytes(
        registry == null
            ? ByteBuffer.allocate(SINGLE_OBJECT_HEADER)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put((byte) 0xC3)
                .put((byte) 1)
                .putLong(requireNonNull(FINGERPRINTS.get(schema)))
                .array()
            : ByteBuffer.allocate(CONFLUENT_HEADER)
                .put((byte) 0)
                .putInt(registry.register(topic + "-value", schema))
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
