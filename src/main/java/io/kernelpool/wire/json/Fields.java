package io.kernelpool.wire.json;

import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Limits;
import io.kernelpool.core.text.Text;
import io.kernelpool.core.text.Times;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads one object's fields as typed values. Each refusal names its field. */
final class Fields {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+(\\.\\d*)?|\\.\\d+)([eE][+-]?\\d+)?");

  /** A short list is quicker than the parser's own check for repeats, which hashes every name. */
  private static final int MOST_NAMES_CHECKED = 64;

  private final JsonParser parser;
  private final List<String> names = new ArrayList<>();

  /** Counts across fields, so that an oversized event is refused before it is all in memory. */
  private int numbersRead;

  Fields(JsonParser parser) {
    this.parser = parser;
  }

  JsonParser parser() {
    return parser;
  }

  /**
   * Moves to the next field's value and returns its name; null at the object's end. Skips nulls.
   */
  @Nullable String next() throws IOException {
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      if (names.size() < MOST_NAMES_CHECKED) {
        if (names.contains(name)) {
          throw new JsonParseException(parser, "the field '" + name + "' appears twice");
        }
        names.add(name);
      }
      if (parser.nextToken() != JsonToken.VALUE_NULL) {
        return name;
      }
    }
    return null;
  }

  boolean at(JsonToken token) {
    return parser.currentToken() == token;
  }

  void require(JsonToken token, String field, String wanted) throws IOException {
    if (!at(token)) {
      throw wrongType(field, wanted);
    }
  }

  /** A whole number counts as its digits, since ids are often written so. */
  String name(String field) throws IOException {
    if (!at(JsonToken.VALUE_NUMBER_INT)) {
      require(JsonToken.VALUE_STRING, field, "text");
    }
    return Limits.name(field, parser.getText());
  }

  /** A number that counts towards the limit. */
  double counted(String field) throws IOException {
    if (++numbersRead > Limits.NUMBERS_IN_FORECAST) {
      throw Reason.TOO_LARGE.because(
          field, "takes the event over the limit of " + Limits.NUMBERS_IN_FORECAST + " numbers");
    }
    return number(field);
  }

  double number(String field) throws IOException {
    if (parser.currentToken().isNumeric()) {
      return parser.getDoubleValue();
    }
    if (at(JsonToken.VALUE_STRING) && NUMBER.matcher(parser.getText().strip()).matches()) {
      return Double.parseDouble(parser.getText().strip());
    }
    throw wrongType(field, "a number");
  }

  int integer(String field) throws IOException {
    double number = number(field);
    if (number != (int) number) {
      throw wrongType(
          field,
          number == Math.rint(number) ? "a whole number of at most 32 bits" : "a whole number");
    }
    return (int) number;
  }

  long time(String field) throws IOException {
    if (at(JsonToken.VALUE_STRING)) {
      String text = parser.getText().strip();
      Instant instant = Times.parse(text);
      if (instant != null) {
        return instant.toEpochMilli();
      }
      if (!text.matches("\\d{11,15}")) {
        throw wrongType(field, "an ISO date or date-time, or epoch milliseconds");
      }
    }
    double millis = number(field);
    if (!Double.isFinite(millis)) {
      throw wrongType(field, "a time");
    }
    return Times.checked(field, (long) Math.floor(millis));
  }

  double[] numbers(String field) throws IOException {
    require(JsonToken.START_ARRAY, field, "an array of numbers");
    parser.nextToken();
    return restOfNumbers(field);
  }

  /** The numbers from the current token to the end of their array. */
  double[] restOfNumbers(String field) throws IOException {
    double[] numbers = new double[2];
    int size = 0;
    for (; !at(JsonToken.END_ARRAY); parser.nextToken()) {
      if (size == numbers.length) {
        numbers = Arrays.copyOf(numbers, 4 * size);
      }
      numbers[size] = counted(parser.currentToken().isNumeric() ? field : field + "[" + size + "]");
      size++;
    }
    if (size == 0) {
      throw Reason.INVALID.because(field, "must not be empty");
    }
    return size == numbers.length ? numbers : Arrays.copyOf(numbers, size);
  }

  RefusedException wrongType(String field, String wanted) throws IOException {
    String found =
        switch (parser.currentToken()) {
          case START_ARRAY -> "an array";
          case START_OBJECT -> "an object";
          case VALUE_EMBEDDED_OBJECT -> "bytes";
          case VALUE_STRING -> '"' + Text.cut(parser.getText(), 60) + '"';
          default -> parser.getText();
        };
    return Reason.INVALID.because(field, "must be " + wanted + ", not " + found);
  }

  static <T> T present(String field, @Nullable T value) {
    if (value == null) {
      throw Reason.INVALID.because(field, "is missing or null");
    }
    return value;
  }
}
