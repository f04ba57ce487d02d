package io.kernelpool.wire.json;

import static io.kernelpool.wire.json.Fields.present;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.input.Limits;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An order to forget a series or one of its members, as JSON on the commands topic.
 *
 * @param after where each input topic ended when it was given, which fixes its place among them
 */
public record Command(String series, @Nullable String member, List<TopicEnd> after) {
  private static final String FORGET = "forget";

  /**
   * The next offset of each of a topic's partitions.
   *
   * @param topicId offsets mean nothing in a later topic of the same name
   */
  public record TopicEnd(String topic, String topicId, List<Long> offsets) {}

  public Command {
    Limits.name("series", series);
    if (member != null) {
      Limits.name("member", member);
    }
  }

  public byte[] toJson() {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("command", FORGET);
    json.put("series", series).put("member", member);
    for (TopicEnd end : after) {
      ObjectNode item = json.withArrayProperty("after").addObject();
      item.put("topic", end.topic).put("topicId", end.topicId);
      end.offsets.forEach(item.putArray("offsets")::add);
    }
    return json.toString().getBytes(StandardCharsets.UTF_8);
  }

  /** Refuses a field that it does not know: a misspelt member would forget the whole series. */
  public static Command parse(byte @Nullable [] json) {
    try (JsonParser parser = Json.FACTORY.createParser(json == null ? new byte[0] : json)) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        throw Reason.MALFORMED.because("command", "must be a JSON object");
      }
      Fields in = new Fields(parser);
      String verb = null;
      String series = null;
      String member = null;
      List<TopicEnd> after = new ArrayList<>();
      for (String field = in.next(); field != null; field = in.next()) {
        switch (field) {
          case "command" -> verb = in.name(field);
          case "series" -> series = in.name(field);
          case "member" -> member = in.name(field);
          case "after" -> {
            in.require(JsonToken.START_ARRAY, field, "an array");
            while (parser.nextToken() != JsonToken.END_ARRAY) {
              after.add(topicEnd(new Fields(parser)));
            }
          }
          default -> throw Reason.INVALID.because(field, "is not a field of a command");
        }
      }
      if (!FORGET.equals(verb)) {
        throw Reason.INVALID.because("command", "must be " + FORGET);
      }
      return new Command(present("series", series), member, after);
    } catch (IOException notJson) {
      throw Reason.MALFORMED.because("command", "is not valid JSON");
    }
  }

  private static TopicEnd topicEnd(Fields in) throws IOException {
    in.require(JsonToken.START_OBJECT, "after", "an array of objects");
    String topic = null;
    String topicId = null;
    List<Long> offsets = null;
    for (String field = in.next(); field != null; field = in.next()) {
      switch (field) {
        case "topic" -> topic = in.name(field);
        case "topicId" -> topicId = in.name(field);
        case "offsets" ->
            offsets = Arrays.stream(in.numbers(field)).mapToObj(at -> (long) at).toList();
        default -> in.parser().skipChildren();
      }
    }
    return new TopicEnd(
        present("after.topic", topic),
        present("after.topicId", topicId),
        present("after.offsets", offsets));
  }
}
