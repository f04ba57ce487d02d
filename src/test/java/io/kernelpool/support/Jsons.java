package io.kernelpool.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kernelpool.engine.result.Result;
import io.kernelpool.wire.json.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** JSON for assertions. */
public final class Jsons {
  public static final ObjectMapper MAPPER = new ObjectMapper();

  private Jsons() {}

  public static JsonNode parse(String text) {
    try {
      return MAPPER.readTree(text);
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  public static JsonNode of(Result result) {
    return parse(new String(Json.of(result), UTF_8));
  }

  public static JsonNode read(Path file) {
    return parse(text(file));
  }

  public static List<JsonNode> lines(Path file) {
    return lines(text(file));
  }

  public static List<JsonNode> lines(String text) {
    return text.lines().map(Jsons::parse).toList();
  }

  public static double[] doubles(JsonNode array) {
    return array.valueStream().mapToDouble(JsonNode::asDouble).toArray();
  }

  /** Each round's highest revision, without its number, which depends on the arrival order. */
  public static Map<String, JsonNode> lastRevisions(List<JsonNode> records) {
    Map<String, JsonNode> last = new TreeMap<>();
    records.forEach(
        record -> last.put(roundOf(record), record.<ObjectNode>deepCopy().without("revision")));
    return last;
  }

  public static String roundOf(JsonNode record) {
    return record.get("series").asText()
        + "@"
        + record.get("horizon")
        + "/"
        + record.path("target").asText();
  }

  private static String text(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }
}
