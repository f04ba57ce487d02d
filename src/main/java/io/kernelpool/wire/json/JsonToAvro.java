package io.kernelpool.wire.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.text.Times;
import java.io.IOException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Plain JSON as the generated classes. Unlike Avro's own reader it needs no process-wide list of
 * trusted classes, since it goes only by Kernelpool's own schemas.
 */
public final class JsonToAvro {
  private static final ObjectMapper JSON = new ObjectMapper();

  private JsonToAvro() {}

  /** Sets every field of a record, and returns it. Unknown fields are ignored. */
  public static <T extends SpecificRecord> T fill(T record, byte[] json) {
    try {
      return fill(record, JSON.readTree(json));
    } catch (IOException notJson) {
      throw Reason.MALFORMED.because("record", "is neither Avro nor valid JSON");
    }
  }

  private static <T extends SpecificRecord> T fill(T record, JsonNode object) {
    for (Schema.Field field : record.getSchema().getFields()) {
      JsonNode node = object.get(field.name());
      if (node == null && !field.hasDefaultValue()) {
        throw Reason.MALFORMED.because(
            field.name(), "is missing from what should be " + record.getSchema().getName());
      }
      record.put(
          field.pos(), node == null ? defaultOf(field) : value(field.name(), field.schema(), node));
    }
    return record;
  }

  private static @Nullable Object defaultOf(Schema.Field field) {
    Object value =
        GenericData.get().deepCopy(field.schema(), GenericData.get().getDefaultValue(field));
    return value instanceof CharSequence text ? text.toString() : value;
  }

  private static @Nullable Object value(String field, Schema declared, JsonNode node) {
    Schema schema =
        (declared.isUnion() ? declared.getTypes() : List.of(declared))
            .stream()
                .filter(branch -> fits(branch, node))
                .min(
                    Comparator.comparing(
                        branch -> node.isTextual() && branch.getType() == Schema.Type.DOUBLE))
                .orElseThrow(() -> Reason.MALFORMED.because(field, "is not of its schema's type"));
    return switch (schema.getType()) {
      case NULL -> null;
      case BOOLEAN -> node.asBoolean();
      case INT -> node.asInt();
      case DOUBLE -> node.asDouble();
      case LONG -> node.isTextual() ? Times.parse(node.asText()) : node.asLong();
      case ARRAY ->
          node.valueStream().map(item -> value(field, schema.getElementType(), item)).toList();
      case MAP -> {
        Map<String, @Nullable Object> entries = new LinkedHashMap<>();
        node.forEachEntry(
            (key, item) -> entries.put(key, value(field, schema.getValueType(), item)));
        yield entries;
      }
      case RECORD -> fill(blank(schema), node);
      default -> node.asText();
    };
  }

  /** Numbers that are not finite are written as text. */
  private static boolean fits(Schema schema, JsonNode node) {
    return switch (schema.getType()) {
      case NULL -> node.isNull();
      case BOOLEAN -> node.isBoolean();
      case INT -> node.isInt();
      case LONG ->
          schema.getLogicalType() == null
              ? node.isIntegralNumber()
              : Times.parse(node.asText()) != null;
      case DOUBLE -> node.isNumber() || node.asText().matches("NaN|-?Infinity");
      case ARRAY -> node.isArray();
      case MAP, RECORD -> node.isObject();
      default -> node.isTextual();
    };
  }

  private static SpecificRecord blank(Schema schema) {
    try {
      return Class.forName(schema.getFullName())
          .asSubclass(SpecificRecord.class)
          .getConstructor()
          .newInstance();
    } catch (ReflectiveOperationException missing) {
      throw new LinkageError("No class was generated for " + schema.getFullName(), missing);
    }
  }
}
