package io.kernelpool.wire.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.error.RefusedException;
import java.io.EOFException;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.UUID;
import org.apache.avro.LogicalType;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;

/**
 * Restates one Avro body as plain JSON, with logical types as what they stand for.
 *
 * <p>Avro's own readers take their limits from system properties, the heap and the stack, and may
 * load a class that a schema names. Here the bytes and the schema alone decide, so that every
 * instance reads an event alike.
 */
public final class AvroToJson {
  /** Far more than a double can tell apart; converting a longer one could take minutes. */
  private static final int LONGEST_DECIMAL = 256;

  private final BinaryDecoder in;
  private final JsonGenerator out;
  private final int mostValues;
  private int values;

  private AvroToJson(BinaryDecoder in, JsonGenerator out, int mostValues) {
    this.in = in;
    this.out = out;
    this.mostValues = mostValues;
  }

  /**
   * Copies the record that fills the bytes from {@code start} on.
   *
   * @param mostValues a null takes no bytes, so a few bytes can claim billions of them
   */
  public static void copy(
      Schema schema, byte[] bytes, int start, int mostValues, JsonGenerator out) {
    BinaryDecoder in = DecoderFactory.get().binaryDecoder(bytes, start, bytes.length - start, null);
    try {
      AvroToJson copier = new AvroToJson(in, out, mostValues);
      Schema written = copier.branch(schema);
      if (written.getType() == Schema.Type.RECORD) {
        copier.value(written, 0);
        if (in.isEnd()) {
          return;
        }
      }
    } catch (RefusedException refusal) {
      throw refusal;
    } catch (IOException | RuntimeException broken) {
      throw Reason.MALFORMED.because(
          "event", "is Avro that is cut off or does not match its schema");
    }
    throw Reason.MALFORMED.because("event", "is Avro, but not exactly one record");
  }

  private Schema branch(Schema schema) throws IOException {
    if (++values > mostValues) {
      throw Reason.TOO_LARGE.because("event", "holds over " + mostValues + " values");
    }
    return schema.isUnion() ? schema.getTypes().get(in.readIndex()) : schema;
  }

  private void value(Schema schema, int depth) throws IOException {
    if (depth >= Json.DEEPEST) {
      throw Reason.MALFORMED.because("event", "is nested over " + Json.DEEPEST + " deep");
    }
    switch (schema.getType()) {
      case DOUBLE -> out.writeNumber(in.readDouble());
      case FLOAT -> out.writeNumber((double) in.readFloat());
      case INT -> whole(schema, in.readInt());
      case LONG -> whole(schema, in.readLong());
      case STRING -> out.writeString(text());
      case ENUM -> out.writeString(schema.getEnumSymbols().get(in.readEnum()));
      case BOOLEAN -> out.writeBoolean(in.readBoolean());
      case BYTES -> binary(schema, bytes(in.readLong()));
      case FIXED -> binary(schema, bytes(schema.getFixedSize()));
      case RECORD -> fields(schema, depth + 1);
      case ARRAY -> items(schema.getElementType(), depth + 1);
      case MAP -> entries(schema.getValueType(), depth + 1);
      case NULL -> out.writeNull();
      case UNION -> throw new IOException("A union can't hold a union");
    }
  }

  private void fields(Schema record, int depth) throws IOException {
    out.writeStartObject();
    for (Schema.Field field : record.getFields()) {
      Schema written = branch(field.schema());
      if (written.getType() != Schema.Type.NULL || field.name().equals(Json.SHOWN_WHEN_NULL)) {
        out.writeFieldName(field.name());
        value(written, depth);
      }
    }
    out.writeEndObject();
  }

  private void items(Schema item, int depth) throws IOException {
    out.writeStartArray();
    for (long block = in.readArrayStart(); block > 0; block = in.arrayNext()) {
      for (long i = 0; i < block; i++) {
        value(branch(item), depth);
      }
    }
    out.writeEndArray();
  }

  private void entries(Schema entry, int depth) throws IOException {
    out.writeStartObject();
    for (long block = in.readMapStart(); block > 0; block = in.mapNext()) {
      for (long i = 0; i < block; i++) {
        out.writeFieldName(text());
        value(branch(entry), depth);
      }
    }
    out.writeEndObject();
  }

  /** A local timestamp names no zone, and so is UTC like any other time that names none. */
  private void whole(Schema schema, long number) throws IOException {
    switch (logicalName(schema)) {
      case "date" -> out.writeString(LocalDate.ofEpochDay(number).toString());
      case "timestamp-millis", "local-timestamp-millis" -> instant(number);
      case "timestamp-micros", "local-timestamp-micros" -> instant(Math.floorDiv(number, 1000));
      case "timestamp-nanos", "local-timestamp-nanos" -> instant(Math.floorDiv(number, 1_000_000));
      case "time-millis" -> timeOfDay(number * 1_000_000);
      case "time-micros" -> timeOfDay(number * 1000);
      default -> out.writeNumber(number);
    }
  }

  private void instant(long millis) throws IOException {
    out.writeString(Instant.ofEpochMilli(millis).toString());
  }

  private void timeOfDay(long nanos) throws IOException {
    out.writeString(LocalTime.MIDNIGHT.plusNanos(nanos).toString());
  }

  private void binary(Schema schema, byte[] bytes) throws IOException {
    LogicalType logical = schema.getLogicalType();
    boolean fitsDecimal = bytes.length > 0 && bytes.length <= LONGEST_DECIMAL;
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    if (logical instanceof LogicalTypes.Decimal decimal && fitsDecimal) {
      decimal(new BigDecimal(new BigInteger(bytes), decimal.getScale()));
    } else if (logical instanceof LogicalTypes.BigDecimal && fitsDecimal) {
      decimal(scaledDecimal(bytes));
    } else if (logical instanceof LogicalTypes.Uuid) {
      out.writeString(new UUID(buffer.getLong(), buffer.getLong()).toString());
    } else {
      out.writeBinary(bytes);
    }
  }

  /** A big-decimal is itself Avro: the digits as bytes, then the scale. */
  private static BigDecimal scaledDecimal(byte[] bytes) throws IOException {
    BinaryDecoder inner = DecoderFactory.get().binaryDecoder(bytes, null);
    return new BigDecimal(new BigInteger(bytes(inner, inner.readLong())), inner.readInt());
  }

  /** Without a scale it is a whole number, which may be an id. */
  private void decimal(BigDecimal number) throws IOException {
    if (number.scale() == 0) {
      out.writeNumber(number.unscaledValue());
    } else {
      out.writeNumber(Double.parseDouble(number.toString()));
    }
  }

  private static String logicalName(Schema schema) {
    return schema.getLogicalType() == null ? "" : schema.getLogicalType().getName();
  }

  private String text() throws IOException {
    return new String(bytes(in.readLong()), UTF_8);
  }

  private byte[] bytes(long length) throws IOException {
    return bytes(in, length);
  }

  private static byte[] bytes(BinaryDecoder from, long length) throws IOException {
    if (length < 0 || length > from.inputStream().available()) {
      throw new EOFException();
    }
    byte[] bytes = new byte[(int) length];
    from.readFixed(bytes);
    return bytes;
  }
}
