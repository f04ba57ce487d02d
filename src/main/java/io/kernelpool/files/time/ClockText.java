package io.kernelpool.files.time;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The spellings of a time of day, and of the zone that may follow it. */
final class ClockText {
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?:[ Tt,_]+|-(?=\\d\\d:\\d\\d:|\\d{6})|)"
              + "(?:(\\d{1,2})[:.](\\d\\d)(?:[:.](\\d\\d)(?:[.,:](\\d{1,9}))?)?"
              + "|(\\d\\d?)(?:(\\d\\d)(?:(\\d\\d)[., ]?(\\d{1,9})?)?)?)"
              + " ?(?i:([ap])\\.?m\\b\\.?)? ?(.*)");
  private static final Pattern OFFSET =
      Pattern.compile("(?i)(?:GMT|UTC?)? ?([+-])(\\d\\d?)(?::?(\\d\\d))?(?: ?[(\\[].*| [A-Z]+)?");

  /** Abbreviations that mean one offset wherever prices are quoted. CST and IST don't. */
  private static final Map<String, Integer> HOURS_EAST =
      Map.ofEntries(
          Map.entry("Z", 0),
          Map.entry("UT", 0),
          Map.entry("UTC", 0),
          Map.entry("GMT", 0),
          Map.entry("WET", 0),
          Map.entry("WEST", 1),
          Map.entry("BST", 1),
          Map.entry("CET", 1),
          Map.entry("CEST", 2),
          Map.entry("EET", 2),
          Map.entry("EEST", 3),
          Map.entry("MSK", 3),
          Map.entry("HKT", 8),
          Map.entry("SGT", 8),
          Map.entry("JST", 9),
          Map.entry("KST", 9),
          Map.entry("AEST", 10),
          Map.entry("AEDT", 11),
          Map.entry("NZST", 12),
          Map.entry("NZDT", 13),
          Map.entry("EDT", -4),
          Map.entry("EST", -5),
          Map.entry("CDT", -5),
          Map.entry("MDT", -6),
          Map.entry("MST", -7),
          Map.entry("PDT", -7),
          Map.entry("PST", -8));

  private ClockText() {}

  /** The time since midnight, and the text after it. */
  record Time(long nanos, String zone) {}

  /** Null if the text is no time of day. Empty text, or a zone alone, is midnight. */
  static @Nullable Time parse(String text) {
    Matcher parts = CLOCK.matcher(text);
    if (!parts.matches()) {
      return new Time(0, text.strip());
    }
    int first = parts.start(1) >= 0 ? 1 : 5;
    int hour = number(parts, first);
    int minute = number(parts, first + 1);
    int second = number(parts, first + 2);
    int nanos = number(parts, first + 3);
    for (int digits = parts.end(first + 3) - parts.start(first + 3); digits < 9; digits++) {
      nanos *= 10;
    }
    String half = parts.group(9);
    if (half != null && hour <= 12) {
      hour = hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0);
    }
    boolean endOfDay = hour == 24 && minute + second + nanos == 0;
    return (hour < 24 || endOfDay) && minute < 60 && second < 60
        ? new Time(((hour * 60L + minute) * 60 + second) * 1_000_000_000 + nanos, parts.group(10))
        : null;
  }

  private static int number(Matcher parts, int group) {
    return parts.start(group) < 0 ? 0 : Integer.parseInt(parts.group(group));
  }

  /** An offset, an abbreviation or a region such as America/New_York; else null. */
  static @Nullable ZoneId zone(String text) {
    Integer hours = HOURS_EAST.get(text.toUpperCase(Locale.ROOT));
    if (hours != null) {
      return ZoneOffset.ofHours(hours);
    }
    try {
      Matcher offset = OFFSET.matcher(text);
      if (offset.matches()) {
        int sign = offset.group(1).equals("-") ? -1 : 1;
        return ZoneOffset.ofHoursMinutes(sign * number(offset, 2), sign * number(offset, 3));
      }
      return text.contains("/") ? ZoneId.of(text.replaceAll("^\\[|]$", "")) : null;
    } catch (DateTimeException noSuchZone) {
      return null;
    }
  }
}
