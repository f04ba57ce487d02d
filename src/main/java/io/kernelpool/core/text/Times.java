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

  private static final String WITH_MILLIS = "0000-00-00T00:00:00.000Z";
  private static final long EARLIEST = Instant.parse("0000-01-01T00:00:00Z").toEpochMilli();
  private static final long LATEST = Instant.parse("9999-12-31T23:59:59Z").toEpochMilli();

  private Times() {}

  /** A date or a date-time, in UTC unless it says otherwise; null for any other text. */
  public static @Nullable Instant parse(String text) {
    Instant usual = parseUsual(text);
    return usual != null ? usual : parseAny(text);
  }

  /**
   * The commonest spellings, with or without milliseconds. They are read without the pattern, which
   * costs a third of decoding an event.
   */
  private static @Nullable Instant parseUsual(String text) {
    String form = text.length() == USUAL.length() ? USUAL : WITH_MILLIS;
    if (text.length() != form.length()) {
      return null;
    }
    int[] parts = new int[7];
    for (int i = 0, part = 0; i < form.length(); i++) {
      char letter = text.charAt(i);
      if (form.charAt(i) == '0' && letter >= '0' && letter <= '9') {
        parts[part] = 10 * parts[part] + (letter - '0');
      } else if (letter == form.charAt(i)) {
        part++;
      } else {
        return null;
      }
    }
    try {
      return LocalDateTime.of(
              parts[0], parts[1], parts[2], parts[3], parts[4], parts[5], parts[6] * 1_000_000)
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
    return format(Instant.ofEpochMilli(millis));
  }

  /** As {@link Instant#toString}, whose general formatter is slow. */
  public static String format(Instant instant) {
    long seconds = instant.getEpochSecond();
    if (instant.getNano() != 0 || seconds < EARLIEST / 1000 || seconds > LATEST / 1000) {
      return instant.toString();
    }
    LocalDateTime time = LocalDateTime.ofEpochSecond(seconds, 0, ZoneOffset.UTC);
    int[] parts = {
      time.getYear(),
      time.getMonthValue(),
      time.getDayOfMonth(),
      time.getHour(),
      time.getMinute(),
      time.getSecond()
    };
    char[] text = USUAL.toCharArray();
    for (int i = text.length - 1, part = parts.length; i >= 0; i--) {
      if (text[i] == '0') {
        text[i] = (char) ('0' + parts[part] % 10);
        parts[part] /= 10;
      } else {
        part--;
      }
    }
    return new String(text);
  }

  /** The target that stands for an instant: its date at midnight UTC, else ISO with Z. */
  public static String target(Instant instant) {
    String iso = format(instant);
    return iso.endsWith("T00:00:00Z") ? iso.substring(0, iso.indexOf('T')) : iso;
  }

  /** One spelling for all spellings of an instant; any other text, all digits too, is kept. */
  public static String canonicalTarget(String target) {
    boolean mayBeTime = target.length() > 10 && Character.isDigit(target.charAt(0));
    Instant instant = mayBeTime ? parse(target) : null;
    return instant == null ? target : target(instant);
  }
}
