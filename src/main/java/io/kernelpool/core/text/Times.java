package io.kernelpool.core.text;

import io.kernelpool.core.error.Reason;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** ISO 8601 times as epoch milliseconds, and targets that are times. */
public final class Times {
  private static final Pattern ISO =
      Pattern.compile(
          "(\\d{4})-?(\\d\\d)-?(\\d\\d)"
              + "(?:[Tt ](\\d\\d)(?::?(\\d\\d)(?::?(\\d\\d)(?:[.,](\\d{1,9}))?)?)?)?"
              + " ?(?:[Zz]|UTC|([+-]\\d\\d(?::?\\d\\d)?))?");

  private static final String USUAL = "0000-00-00T00:00:00Z";

  private static final long EARLIEST = Instant.parse("0000-01-01T00:00:00Z").toEpochMilli();
  private static final long LATEST = Instant.parse("9999-12-31T23:59:59Z").toEpochMilli();

  private Times() {}

  /** A date or a date-time, in UTC unless it says otherwise; null for any other text. */
  public static @Nullable Instant parse(String text) {
    Instant usual = parseUsual(text);
    return usual != null ? usual : parseAny(text);
  }

  /** The commonest spelling, read without the pattern, which costs a third of decoding an event. */
  private static @Nullable Instant parseUsual(String text) {
    if (text.length() != USUAL.length()) {
      return null;
    }
    int[] parts = new int[6];
    for (int i = 0, part = 0; i < USUAL.length(); i++) {
      char letter = text.charAt(i);
      if (USUAL.charAt(i) == '0' && letter >= '0' && letter <= '9') {
        parts[part] = 10 * parts[part] + (letter - '0');
      } else if (letter == USUAL.charAt(i)) {
        part++;
      } else {
        return null;
      }
    }
    try {
      return LocalDateTime.of(parts[0], parts[1], parts[2], parts[3], parts[4], parts[5])
          .toInstant(ZoneOffset.UTC);
    } catch (DateTimeException noSuchDate) {
      return null;
    }
  }

  private static @Nullable Instant parseAny(String text) {
    Matcher parts = ISO.matcher(text);
    if (!parts.matches()) {
      return null;
    }
    try {
      int nanos =
          parts.group(7) == null
              ? 0
              : Integer.parseInt((parts.group(7) + "00000000").substring(0, 9));
      return LocalDateTime.of(
              part(parts, 1),
              part(parts, 2),
              part(parts, 3),
              part(parts, 4),
              part(parts, 5),
              part(parts, 6),
              nanos)
          .toInstant(parts.group(8) == null ? ZoneOffset.UTC : ZoneOffset.of(parts.group(8)));
    } catch (DateTimeException noSuchDate) {
      return null;
    }
  }

  private static int part(Matcher parts, int group) {
    return parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group));
  }

  public static long checked(String field, long millis) {
    if (millis < EARLIEST || millis > LATEST) {
      throw Reason.INVALID.because(field, millis + " is out of range for epoch milliseconds");
    }
    return millis;
  }

  public static String format(long millis) {
    return Instant.ofEpochMilli(millis).toString();
  }

  /** The target that stands for an instant: its date at midnight UTC, else ISO with Z. */
  public static String target(Instant instant) {
    String iso = instant.toString();
    return iso.endsWith("T00:00:00Z") ? iso.substring(0, iso.indexOf('T')) : iso;
  }

  /** One spelling for all spellings of an instant; any other text, all digits too, is kept. */
  public static String canonicalTarget(String target) {
    boolean mayBeTime = target.length() > 10 && Character.isDigit(target.charAt(0));
    Instant instant = mayBeTime ? parse(target) : null;
    return instant == null ? target : target(instant);
  }
}
