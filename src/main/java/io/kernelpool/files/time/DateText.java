package io.kernelpool.files.time;

import io.kernelpool.core.input.Origin;
import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.reading.SourceException;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Month;
import java.time.format.TextStyle;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The spellings of a day. What follows the day in a cell is left to {@link ClockText}. */
public final class DateText {
  private static final String WEEKDAY = "(?:(?i:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]* +)?";
  private static final String YEAR = "(?<y>\\d{4}|\\d\\d)";
  private static final String MONTH = "(?<m>\\p{L}{3,10})";
  private static final String CLOCK = "(?:[ Tt,_]+|-(?=\\d\\d:\\d\\d:))\\d.*";
  private static final String REST =
      "(?<rest>" + CLOCK + "| ?(?:[Zz]|UTC|GMT|[+-]\\d\\d:?\\d\\d)|)";
  private static final Pattern YEAR_FIRST =
      Pattern.compile("(?<y>\\d{4})[-/.年] ?(?<m>\\d{1,2})[-/.月] ?(?<d>\\d{1,2})日?" + REST);
  private static final Pattern YEAR_LAST =
      Pattern.compile(
          WEEKDAY + "(?<a>\\d{1,2})(?<mark>[-/.]) ?(?<b>\\d{1,2})\\k<mark> ?" + YEAR + REST);
  private static final String COMPACT_DAY =
      "(?<y>(?:1[6-9]|2[01])\\d\\d)(?<m>0[1-9]|1[0-2])(?<d>0[1-9]|[12]\\d|3[01])";
  private static final Pattern COMPACT =
      Pattern.compile(
          COMPACT_DAY + "(?<rest>(?:(?:[01]\\d|2[0-3])(?:[0-5]\\d){0,2}|\\d{9}|\\d{12})?)");
  private static final List<Pattern> UNAMBIGUOUS =
      List.of(
          YEAR_FIRST,
          Pattern.compile(COMPACT_DAY + "(?<rest>[ Tt_-]+\\d\\d.*)"),
          Pattern.compile(
              WEEKDAY + "(?<d>\\d{1,2})(?:st|nd|rd|th)?[-/. ]*" + MONTH + "[-/., ]*" + YEAR + REST),
          Pattern.compile(
              WEEKDAY + MONTH + "[-/. ]+(?<d>\\d{1,2})(?:st|nd|rd|th)?[-/, ]+" + YEAR + REST),
          Pattern.compile("(?<y>\\d{4})[-/. ]" + MONTH + "[-/. ]+(?<d>\\d{1,2})" + REST));

  /** Seconds, milliseconds, microseconds or nanoseconds, from 1973 to 2286. */
  private static final Pattern EPOCH =
      Pattern.compile("[1-9](\\d{8,9}|\\d{11,12}|\\d{14,15}|\\d{17,18})([.,]\\d{1,9})?");

  private static final List<String> LANGUAGES = List.of("en", "de", "fr", "es", "it", "pt", "nl");
  private static final int CENTURY_PIVOT = 70;
  private static final int LONGEST = 80;

  private DateText() {}

  /** A day, and the text after it. */
  public record Day(LocalDate date, String rest) {}

  public static boolean looksLikeDate(String cell) {
    return cell.length() >= "1/1/24".length()
        && cell.length() <= LONGEST
        && (UNAMBIGUOUS.stream().anyMatch(form -> form.matcher(cell).matches())
            || YEAR_LAST.matcher(cell).matches());
  }

  /** Whether bare digits could be a time: 20240304, 20240304080000 or 1709510400. */
  public static boolean isDigitTime(String cell) {
    return isCompact(cell) || isEpoch(cell);
  }

  static boolean isCompact(String cell) {
    return COMPACT.matcher(cell).matches();
  }

  static boolean isEpoch(String cell) {
    return EPOCH.matcher(cell).matches();
  }

  /** The unit goes by the number of digits. */
  static Instant fromEpoch(String cell) {
    BigDecimal count = new BigDecimal(cell.replace(',', '.'));
    int digits = count.precision() - count.scale();
    BigDecimal seconds = count.movePointLeft((digits - 9) / 3 * 3);
    long whole = seconds.longValue();
    return Instant.ofEpochSecond(
        whole, seconds.subtract(BigDecimal.valueOf(whole)).movePointRight(9).longValue());
  }

  /** The order that a day above 12 shows, if this cell has one. */
  static ReadOptions.@Nullable DateOrder orderShownBy(String cell) {
    Matcher parts = YEAR_LAST.matcher(cell);
    if (!parts.matches() || Math.max(number(parts, "a"), number(parts, "b")) <= 12) {
      return null;
    }
    return number(parts, "a") > 12 ? ReadOptions.DateOrder.DMY : ReadOptions.DateOrder.MDY;
  }

  /** Null if the cell is no date. {@code order} is asked only where it matters. */
  public static @Nullable Day parse(
      String cell, Supplier<Optional<ReadOptions.DateOrder>> order, Origin place) {
    if (cell.length() > LONGEST) {
      return null;
    }
    for (Pattern form : UNAMBIGUOUS) {
      Matcher parts = form.matcher(cell);
      if (parts.matches()) {
        return day(parts, month(parts.group("m")), number(parts, "d"));
      }
    }
    Matcher compact = COMPACT.matcher(cell);
    if (compact.matches()) {
      return day(compact, number(compact, "m"), number(compact, "d"));
    }
    Matcher parts = YEAR_LAST.matcher(cell);
    if (!parts.matches()) {
      return null;
    }
    int a = number(parts, "a");
    int b = number(parts, "b");
    // Nobody writes the month first with dots.
    if (a != b && order.get().isEmpty() && !parts.group("mark").equals(".")) {
      throw SourceException.usage(
          place,
          "'"
              + cell
              + "' could have the day or the month first, and no other date settles it; give"
              + " --dates dmy or --dates mdy");
    }
    return a != b && order.get().equals(Optional.of(ReadOptions.DateOrder.MDY))
        ? day(parts, a, b)
        : day(parts, b, a);
  }

  /** 0 unless the text starts one month's name, in the first language where it starts any. */
  private static int month(String text) {
    if (Character.isDigit(text.charAt(0))) {
      return Integer.parseInt(text);
    }
    for (String language : LANGUAGES) {
      List<Month> months =
          Arrays.stream(Month.values())
              .filter(
                  month ->
                      month
                          .getDisplayName(TextStyle.FULL, Locale.forLanguageTag(language))
                          .regionMatches(true, 0, text, 0, text.length()))
              .toList();
      if (!months.isEmpty()) {
        return months.size() == 1 ? months.get(0).getValue() : 0;
      }
    }
    return 0;
  }

  private static @Nullable Day day(Matcher parts, int month, int day) {
    int year = number(parts, "y");
    if (parts.group("y").length() == 2) {
      year += year < CENTURY_PIVOT ? 2000 : 1900;
    }
    try {
      return new Day(LocalDate.of(year, month, day), parts.group("rest"));
    } catch (DateTimeException noSuchDate) {
      return null;
    }
  }

  private static int number(Matcher parts, String group) {
    return Integer.parseInt(parts.group(group));
  }
}
