package io.kernelpool.wire;

import com.fasterxml.jackson.core.JsonGenerator;
import io.kernelpool.event.Forecast;
import io.kernelpool.event.Input;
import io.kernelpool.event.Rejected;
import io.kernelpool.event.Result;
import io.kernelpool.event.Text;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** How records are written to topics, and results read back. Thread-safe. */
public final class WireFormat {
  private final Encoding encoding;
  private final AvroFrames avro;

  /** What is written. Either can always be read. */
  public enum Encoding {
    AVRO,
    JSON
  }

  public WireFormat(Encoding encoding, @Nullable SchemaRegistry registry) {
    this.encoding = encoding;
    this.avro = new AvroFrames(registry);
  }

  public byte[] encode(Result result, String topic) {
    return encoding == Encoding.JSON
        ? Json.of(result)
        : avro.write(ResultRecords.of(result), topic);
  }

  public byte[] encode(Input input, String topic) {
    return encoding == Encoding.JSON ? Json.of(input) : avro.write(InputRecords.of(input), topic);
  }

  /** One of the generated classes, as Avro. */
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

  /** A record of any encoding as JSON. */
  public byte[] toJson(byte[] record) {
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
