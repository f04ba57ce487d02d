package io.kernelpool.wire.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.text.Times;
import io.kernelpool.engine.result.Result;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** Avro records as plain JSON: no union wrappers, ISO times, and null fields left out. */
public final class Json {
  static final int DEEPEST = 64;

  /** NaN parses, so that the refusal can name its field. */
  public static final JsonFactory FACTORY =
      JsonFactory.builder()
          .streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(DEEPEST).build())
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS, JsonReadFeature.ALLOW_TRAILING_COMMA)
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .build();

  /** "Nothing learned yet" is worth saying, unlike a summary that does not apply. */
  static final String SHOWN_WHEN_NULL = "asOf";

  private static final int LONGEST_RUN = 16;

  private Json() {}

  public static byte[] of(Result result) {
    return of(ResultRecords.of(result));
  }

  public static byte[] of(Input input) {
    return of(InputRecords.of(input));
  }

  public static byte[] of(IndexedRecord record) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(0);
    try (JsonGenerator out = FACTORY.createGenerator(bytes)) {
      write(out, record);
    } catch (IOException cannotHappenInMemory) {
      throw new UncheckedIOException(cannotHappenInMemory);
    }
    return bytes.toByteArray();
  }

  /** Whether the bytes from {@code start} on are one JSON object, and nothing else. */
  public static boolean isObject(byte[] bytes, int start) {
    if (start == bytes.length || bytes[start] != '{') {
      return false;
    }
    try (JsonParser parser = FACTORY.createParser(bytes, start, bytes.length - start)) {
      parser.nextToken();
      return parser.skipChildren().nextToken() == null;
    } catch (IOException notJson) {
      return false;
    }
  }

  public static void write(JsonGenerator out, @Nullable Object value) throws IOException {
    if (value instanceof Double number) {
      writeNumber(out, number);
    } else if (value instanceof Doubles doubles) {
      writeNumbers(out, doubles.array());
    } else if (value instanceof Instant time) {
      out.writeString(Times.format(time));
    } else if (value instanceof String text) {
      out.writeString(text);
    } else if (value instanceof IndexedRecord record) {
      writeRecord(out, record);
    } else if (value instanceof Collection<?> items) {
      out.writeStartArray();
      for (Object item : items) {
        write(out, item);
      }
      out.writeEndArray();
    } else if (value instanceof Map<?, ?> entries) {
      out.writeStartObject();
      for (Map.Entry<?, ?> entry : entries.entrySet()) {
        out.writeFieldName(entry.getKey().toString());
        write(out, entry.getValue());
      }
      out.writeEndObject();
    } else if (value instanceof Float number) {
      out.writeNumber(number.doubleValue());
    } else if (value instanceof Number whole) {
      out.writeNumber(whole.longValue());
    } else if (value instanceof Boolean flag) {
      out.writeBoolean(flag);
    } else if (value == null) {
      out.writeNull();
    } else {
      out.writeString(value.toString());
    }
  }

  private static void writeNumber(JsonGenerator out, double number) throws IOException {
    if (Double.isFinite(number)) {
      char[] text = new char[NumberText.ROOM];
      out.writeRawValue(text, 0, NumberText.write(number, text, 0));
    } else {
      out.writeNumber(number);
    }
  }

  /** Numbers reach the generator in runs, which it takes for single values. */
  private static void writeNumbers(JsonGenerator out, double[] numbers) throws IOException {
    out.writeStartArray();
    char[] run = new char[NumberText.ROOM * Math.min(numbers.length, LONGEST_RUN)];
    for (int i = 0; i < numbers.length; ) {
      int end = 0;
      for (;
          i < numbers.length && Double.isFinite(numbers[i]) && end + NumberText.ROOM <= run.length;
          i++) {
        end = NumberText.write(numbers[i], run, end);
        run[end++] = ',';
      }
      if (end > 0) {
        out.writeRawValue(run, 0, end - 1);
      } else {
        out.writeNumber(numbers[i++]);
      }
    }
    out.writeEndArray();
  }

  private static void writeRecord(JsonGenerator out, IndexedRecord record) throws IOException {
    out.writeStartObject();
    for (Schema.Field field : record.getSchema().getFields()) {
      writeField(out, field, record.get(field.pos()));
    }
    out.writeEndObject();
  }

  public static void writeField(JsonGenerator out, Schema.Field field, @Nullable Object value)
      throws IOException {
    if (value != null || field.name().equals(SHOWN_WHEN_NULL)) {
      out.writeFieldName(field.name());
      write(out, value instanceof Long number ? asTime(field.schema(), number) : value);
    }
  }

  /** An instant if the schema says that the number is one, else the number. */
  private static Object asTime(Schema schema, Long number) {
    for (Schema branch : schema.isUnion() ? schema.getTypes() : List.of(schema)) {
      if (branch.getLogicalType() instanceof LogicalTypes.TimestampMillis) {
        return Instant.ofEpochMilli(number);
      }
    }
    return number;
  }
}
