package io.kernelpool.wire;

import com.fasterxml.jackson.core.JsonGenerator;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.text.Text;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.engine.result.Result;
import io.kernelpool.wire.json.AvroToJson;
import io.kernelpool.wire.json.InputRecords;
import io.kernelpool.wire.json.Json;
import io.kernelpool.wire.json.ResultRecords;
import io.kernelpool.wire.registry.SchemaRegistry;
import io.kernelpool.wire.released.ReleasedSchemas;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** How records are written to topics, and results read back. Thread-safe. */
public final class WireFormat {
  private final Encoding encoding;
  private final ReleasedSchemas resultSchemas;
  private final AvroFrames avro;
  private final Map<String, Older> byName = new ConcurrentHashMap<>();

  /** The schema that a kind of result is written by, and what that leaves out. */
  private record Older(Schema schema, LaterFields later) {}

  /** What is written. Either can always be read. */
  public enum Encoding {
    AVRO,
    JSON
  }

  public WireFormat(Encoding encoding, @Nullable SchemaRegistry registry) {
    this(encoding, ReleasedSchemas.DEFAULT, registry);
  }

  /** With the release whose schemas results are written by, where they are Avro. */
  public WireFormat(
      Encoding encoding, ReleasedSchemas resultSchemas, @Nullable SchemaRegistry registry) {
    this.encoding = encoding;
    this.resultSchemas = resultSchemas;
    this.avro = new AvroFrames(registry);
  }

  public boolean isJson() {
    return encoding == Encoding.JSON;
  }

  /**
   * Adds a header for the fields that the schema which it is written by lacks, if there are any.
   */
  public byte[] encode(Result result, String topic, Headers headers) {
    return isJson() ? Json.of(result) : encodeResult(ResultRecords.of(result), topic, headers);
  }

  public byte[] encode(Input input, String topic) {
    return isJson() ? Json.of(input) : avro.write(InputRecords.of(input), topic);
  }

  /** The same for one of the generated classes, always as Avro. */
  public byte[] encodeResult(SpecificRecord record, String topic, Headers headers) {
    Older older = byName.computeIfAbsent(record.getSchema().getName(), name -> olderOf(record));
    LaterFields.Parts parts = older.later.split(record);
    Header stale = headers.lastHeader(LaterFields.HEADER);
    // A record that is sent a second time has the right header already, and it is read-only.
    if (!Arrays.equals(stale == null ? null : stale.value(), parts.later())) {
      headers.remove(LaterFields.HEADER);
      if (parts.later() != null) {
        headers.add(LaterFields.HEADER, parts.later());
      }
    }
    return avro.write(record, older.schema, parts.older(), topic);
  }

  private Older olderOf(SpecificRecord record) {
    Schema schema = resultSchemas.schema(record.getSchema().getName());
    return new Older(schema, new LaterFields(record.getSchema(), schema));
  }

  /** One of the generated classes, as Avro under its own schema. */
  public byte[] encodeRecord(SpecificRecord record, String topic) {
    return avro.write(record, topic);
  }

  /** As Avro, and without its time, for the record's timestamp to stand in. */
  public byte[] encodeUntimed(Forecast forecast, String topic) {
    SpecificRecord record = InputRecords.of(forecast);
    record.put(record.getSchema().getField("issuedAt").pos(), null);
    return avro.write(record, topic);
  }

  /** The same rejection with at most so many characters of its payload. */
  public static Rejected withPayloadCut(Rejected whole, int length) {
    return new Rejected(
        whole.series(),
        whole.horizon(),
        whole.target(),
        whole.reason(),
        whole.message(),
        whole.origin(),
        new Rejected.Cells(Text.cut(ResultRecords.text(whole.payload()), length)));
  }

  /** A record of any encoding as JSON, with the fields that its headers hold. */
  public byte[] toJson(byte[] record, Headers headers) {
    Header later = headers.lastHeader(LaterFields.HEADER);
    byte[] json = toJson(record);
    return later == null || later.value() == null ? json : LaterFields.joined(json, later.value());
  }

  private byte[] toJson(byte[] record) {
    AvroFrames.Body body = avro.bodyOf(record, null);
    if (body.schema() == null) {
      return body.start() == 0 ? record : Arrays.copyOfRange(record, body.start(), record.length);
    }
    ByteArrayOutputStream json = new ByteArrayOutputStream(2 * record.length);
    try (JsonGenerator out = Json.FACTORY.createGenerator(json)) {
      // In a result, all but a few values take a byte or more.
      AvroToJson.copy(body.schema(), record, body.start(), 2 * record.length, out);
    } catch (IOException cannotHappenInMemory) {
      throw new UncheckedIOException(cannotHappenInMemory);
    }
    return json.toByteArray();
  }
}
