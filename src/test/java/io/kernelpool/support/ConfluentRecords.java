package io.kernelpool.support;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.avro.Conversions;
import org.apache.avro.Schema;
import org.apache.avro.data.TimeConversions;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;

/** Records as another producer frames them, written by Avro's own classes. */
public final class ConfluentRecords {
  private ConfluentRecords() {}

  /** Single quotes stand for double ones. */
  public static Schema schema(String text) {
    return new Schema.Parser().parse(text.replace('\'', '"'));
  }

  public static byte[] framed(int id, byte[] body) {
    return ByteBuffer.allocate(5 + body.length).put((byte) 0).putInt(id).put(body).array();
  }

  /** From Avro's JSON encoding, with single quotes. */
  public static byte[] framed(int id, Schema schema, String json) throws IOException {
    return framed(
        id,
        new GenericDatumReader<GenericData.Record>(schema)
            .read(null, DecoderFactory.get().jsonDecoder(schema, json.replace('\'', '"'))));
  }

  /** Avro converts any Java dates, times and decimals in the record. */
  public static byte[] framed(int id, GenericData.Record record) throws IOException {
    GenericData data = new GenericData();
    data.addLogicalTypeConversion(new Conversions.DecimalConversion());
    data.addLogicalTypeConversion(new Conversions.BigDecimalConversion());
    data.addLogicalTypeConversion(new Conversions.UUIDConversion());
    data.addLogicalTypeConversion(new TimeConversions.DateConversion());
    data.addLogicalTypeConversion(new TimeConversions.TimestampNanosConversion());
    data.addLogicalTypeConversion(new TimeConversions.LocalTimestampMillisConversion());
    data.addLogicalTypeConversion(new TimeConversions.LocalTimestampMicrosConversion());
    data.addLogicalTypeConversion(new TimeConversions.LocalTimestampNanosConversion());
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    new GenericDatumWriter<>(record.getSchema(), data)
        .write(record, EncoderFactory.get().directBinaryEncoder(body, null));
    return framed(id, body.toByteArray());
  }

  public static GenericData.Record record(Schema schema, Object... values) {
    GenericData.Record record = new GenericData.Record(schema);
    for (int i = 0; i < values.length; i++) {
      record.put(i, values[i]);
    }
    return record;
  }
}
