package io.kernelpool.wire;

import io.kernelpool.event.Forecast;
import io.kernelpool.event.Input;
import io.kernelpool.event.Result;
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
    this.avro = new AvroFrames(registry, true);
  }

  public byte[] encode(Result result, String topic) {
    return encoding == Encoding.JSON
        ? Json.of(result)
        : avro.write(ResultRecords.of(result), topic);
  }

  public byte[] encode(Input input, String topic) {
    return encoding == Encoding.JSON ? Json.of(input) : avro.write(InputRecords.of(input), topic);
  }

  /** As Avro, and without its time, for the record's timestamp to stand in. */
  public byte[] encodeUntimed(Forecast forecast, String topic) {
    SpecificRecord record = InputRecords.of(forecast);
    record.put(record.getSchema().getField("issuedAt").pos(), null);
    return avro.write(record, topic);
  }

  /** A record of any encoding as JSON. */
  public byte[] toJson(byte[] record) {
    return AvroFrames.isAvro(record) ? Json.of(avro.read(record)) : record;
  }
}
