package io.kernelpool.wire;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.util.TokenBuffer;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.InputKind;
import io.kernelpool.core.input.Limits;
import io.kernelpool.core.input.Origin;
import io.kernelpool.core.input.Reading;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.wire.json.AvroToJson;
import io.kernelpool.wire.json.InputParser;
import io.kernelpool.wire.json.Json;
import io.kernelpool.wire.registry.SchemaRegistry;
import java.io.IOException;
import java.time.Clock;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Turns any bytes into an input or a rejection: JSON, or Avro in either framing. Thread-safe. */
public final class InputDecoder {
  /** Where Confluent's serializers can put the schema's id, in place of the value's first bytes. */
  public static final String SCHEMA_ID_HEADER = "__value_schema_id";

  /** Ten times the numbers that an event may hold, for the fields that are ignored. */
  private static final int MOST_AVRO_VALUES = 10 * Limits.NUMBERS_IN_FORECAST;

  private final AvroFrames avro;
  private final Clock clock;
  private final Predicate<String> screened;

  /** For series that are not screened. The clock is for refusing times far in the future. */
  public InputDecoder(@Nullable SchemaRegistry registry, Clock clock) {
    this(registry, clock, series -> false);
  }

  /** {@code screened} tells whose crossed quotes are left to the screen. It must be thread-safe. */
  public InputDecoder(@Nullable SchemaRegistry registry, Clock clock, Predicate<String> screened) {
    this.avro = new AvroFrames(registry);
    this.clock = clock;
    this.screened = screened;
  }

  /**
   * Decodes one record or line. While the schema registry is down, it waits.
   *
   * @param kind what the bytes must be, or null to tell from their fields
   * @param missingTime the time of an event that gives none
   */
  public Reading decode(
      byte @Nullable [] bytes,
      @Nullable InputKind kind,
      Origin origin,
      ToLongFunction<InputKind> missingTime) {
    return decode(bytes, null, kind, origin, missingTime);
  }

  /** The same, for a record that may have a {@link #SCHEMA_ID_HEADER}. */
  public Reading decode(
      byte @Nullable [] bytes,
      byte @Nullable [] idHeader,
      @Nullable InputKind kind,
      Origin origin,
      ToLongFunction<InputKind> missingTime) {
    byte[] payload = bytes == null ? new byte[0] : bytes;
    InputParser event = null;
    RefusedException refusal;
    try (JsonParser parser = open(payload, idHeader)) {
      event = new InputParser(parser, kind);
      event.readFields();
      Input input = event.build(origin, missingTime, screened);
      Limits.requireNotAhead(input, clock.millis());
      return input;
    } catch (RefusedException refused) {
      refusal = refused;
    } catch (IOException notJson) {
      refusal = Reason.MALFORMED.because("event", "is not valid JSON: " + cause(notJson));
    }
    return event != null
        ? event.rejection(refusal, payload, origin)
        : Rejected.of(
            new Rejected.Raw(payload, requireNonNullElse(kind, InputKind.FORECASTS)),
            origin,
            refusal);
  }

  private JsonParser open(byte[] payload, byte @Nullable [] idHeader) throws IOException {
    if (payload.length == 0) {
      throw Reason.MALFORMED.because("event", "is empty");
    }
    if (payload.length > Limits.EVENT_BYTES) {
      throw Reason.TOO_LARGE.because(
          "event", "is over the limit of " + Limits.EVENT_BYTES + " bytes");
    }
    AvroFrames.Body body = avro.bodyOf(payload, idHeader);
    if (body.schema() == null) {
      return Json.FACTORY.createParser(payload, body.start(), payload.length - body.start());
    }
    TokenBuffer tokens = new TokenBuffer(null, false);
    AvroToJson.copy(body.schema(), payload, body.start(), MOST_AVRO_VALUES, tokens);
    return tokens.asParser();
  }

  private static String cause(IOException problem) {
    if (!(problem instanceof JsonProcessingException syntax)) {
      return "it is not UTF-8 text";
    }
    // The rest of Jackson's message is advice for programmers.
    String message =
        syntax.getOriginalMessage()
            .split(
                ", from `| \\(start marker| \\(for \\w+ starting|: enable|: maybe|\\(not"
                    + " recognized",
                2)[0];
    JsonLocation at = syntax.getLocation();
    return at == null ? message : message + " (at byte " + at.getByteOffset() + ")";
  }
}
