package io.kernelpool.wire;

import static org.apache.avro.SchemaNormalization.parsingFingerprint64;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kernelpool.core.error.Reason;
import io.kernelpool.wire.json.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/**
 * The fields that a record has gained since an older schema. They travel beside it as JSON in the
 * record's own shape, such as <code>{"members":{"garch":{"pit":0.4}}}</code>. Thread-safe.
 */
final class LaterFields {
  /** The Kafka header that holds them. */
  static final String HEADER = "kernelpool.fields";

  private final @Nullable Cut cut;

  /** A record as the older schema has it, and the rest of it if there is any. */
  record Parts(IndexedRecord older, byte @Nullable [] later) {}

  /** Returns the older form of a value, and writes the rest of it. */
  @FunctionalInterface
  private interface Cut {
    Object apply(Object value, JsonGenerator rest) throws IOException;
  }

  /** The schemas may differ only in fields that some of their records have gained. */
  LaterFields(Schema now, Schema older) {
    cut = cutOf(now, older);
  }

  Parts split(IndexedRecord record) {
    if (cut == null) {
      return new Parts(record, null);
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator rest = Json.FACTORY.createGenerator(bytes)) {
      IndexedRecord older = (IndexedRecord) cut.apply(record, rest);
      rest.flush();
      return new Parts(older, bytes.toByteArray());
    } catch (IOException cannotHappenInMemory) {
      throw new UncheckedIOException(cannotHappenInMemory);
    }
  }

  /** Null where nothing has changed. */
  private static @Nullable Cut cutOf(Schema now, Schema older) {
    return parsingFingerprint64(now) == parsingFingerprint64(older) ? null : changed(now, older);
  }

  private static Cut changed(Schema now, Schema older) {
    return switch (now.getType()) {
      case RECORD -> ofRecord(now, older);
      case ARRAY -> ofArray(changed(now.getElementType(), older.getElementType()));
      case MAP -> ofMap(changed(now.getValueType(), older.getValueType()));
      case UNION -> changed(unlessNull(now), unlessNull(older));
      default -> throw new IllegalArgumentException(older + " can't become " + now);
    };
  }

  private static Schema unlessNull(Schema union) {
    if (union.getTypes().size() != 2 || !union.getTypes().get(0).isNullable()) {
      throw new IllegalArgumentException("Only a union of null and one type may change: " + union);
    }
    return union.getTypes().get(1);
  }

  private static Cut ofRecord(Schema now, Schema older) {
    Map<String, Cut> inner = new HashMap<>();
    for (Schema.Field kept : older.getFields()) {
      Cut own = cutOf(now.getField(kept.name()).schema(), kept.schema());
      if (own != null) {
        inner.put(kept.name(), own);
      }
    }
    return (value, rest) -> {
      GenericData.Record copy = new GenericData.Record(older);
      rest.writeStartObject();
      for (Schema.Field field : now.getFields()) {
        Object part = ((IndexedRecord) value).get(field.pos());
        Cut own = inner.get(field.name());
        if (older.getField(field.name()) == null) {
          Json.writeField(rest, field, part);
        } else if (own == null || part == null) {
          copy.put(field.name(), part);
        } else {
          rest.writeFieldName(field.name());
          copy.put(field.name(), own.apply(part, rest));
        }
      }
      rest.writeEndObject();
      return copy;
    };
  }

  private static Cut ofArray(Cut ofItem) {
    return (value, rest) -> {
      List<Object> copy = new ArrayList<>();
      rest.writeStartArray();
      for (Object item : (Collection<?>) value) {
        copy.add(ofItem.apply(item, rest));
      }
      rest.writeEndArray();
      return copy;
    };
  }

  private static Cut ofMap(Cut ofValue) {
    return (value, rest) -> {
      Map<Object, Object> copy = new LinkedHashMap<>();
      rest.writeStartObject();
      for (Map.Entry<?, ?> entry : ((Map<?, ?>) value).entrySet()) {
        rest.writeFieldName(entry.getKey().toString());
        copy.put(entry.getKey(), ofValue.apply(entry.getValue(), rest));
      }
      rest.writeEndObject();
      return copy;
    };
  }

  /** A record's JSON with its later fields. It needs no schema, so it joins any release's. */
  static byte[] joined(byte[] json, byte[] later) {
    try {
      JsonNode whole = Trees.MAPPER.readTree(json);
      add(whole, Trees.MAPPER.readTree(later));
      return Trees.MAPPER.writeValueAsBytes(whole);
    } catch (IOException notJson) {
      throw Reason.MALFORMED.because(HEADER, "this header is not JSON");
    }
  }

  private static void add(JsonNode to, JsonNode later) {
    if (to instanceof ObjectNode object) {
      later.forEachEntry(
          (name, value) -> {
            JsonNode kept = object.putIfAbsent(name, value);
            if (kept != null) {
              add(kept, value);
            }
          });
    } else if (to.isArray()) {
      for (int i = 0; i < to.size(); i++) {
        add(to.get(i), later.path(i));
      }
    }
  }

  private static final class Trees {
    static final ObjectMapper MAPPER = new ObjectMapper(Json.FACTORY.copy());
  }
}
