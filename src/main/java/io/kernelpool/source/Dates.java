package io.kernelpool.source;

import static java.util.Objects.requireNonNullElse;

import io.kernelpool.event.Origin;
import io.kernelpool.event.Text;
import io.kernelpool.event.Times;
import java.time.Instant;
import java.time.Month;
import java.time.format.TextStyle;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Dates as people spell them. One order of day and month holds for a whole table. */
final class Dates {
  private static final String TIME = "(?:[ T,]+(?<time>\\d{1,2}:\\d\\d.*))?";
  private static final Pattern YEAR_FIRST =
      Pattern.compile("(?<y>\\d{4})[-/.](?<m>\\d{1,2})[-/.](?<d>\\d{1,2})" + TIME);
  private static final Pattern YEAR_LAST =
      Pattern.compile(
          "(?<a>\\d{1,2})(?<mark>[-/.])(?<b>\\d{1,2})\\k<mark>(?<y>\\d{4}|\\d\\d)" + TIME);
  private static final Pattern DAY_THEN_NAME =
      Pattern.compile("(?<d>\\d{1,2})[-/. ]*(?<m>[A-Za-z]{3,9})[-/., ]*(?<y>\\d{4}|\\d\\d)" + TIME);
  private static final Pattern NAME_THEN_DAY =
      Pattern.compile("(?<m>[A-Za-z]{3,9})[-/. ]+(?<d>\\d{1,2})[-/, ]+(?<y>\\d{4}|\\d\\d)" + TIME);
  private static final Pattern CLOCK = Pattern.compile("(?i)(\\d{1,2})(:[\\d:.]+) ?([AP]M)?(.*)");
  private static final Pattern SERIAL = Pattern.compile("[1-7]\\d{4}([.,]\\d+)?");
  private static final Pattern DATE_HEADING =
      Pattern.compile("(?i).*(date|time|day|datum|as_of).*");
  private static final long SERIAL_OF_1970 = 25_569;
  private static final int CENTURY_PIVOT = 70;

  private final ReadOptions.@Nullable DateOrder order;

  private Dates(ReadOptions.@Nullable DateOrder order) {
    this.order = order;
  }

  /** Goes by any day above 12 in the columns. */
  static Dates inferred(Sheet sheet, ReadOptions.@Nullable DateOrder given, int... columns) {
    if (given != null) {
      return new Dates(given);
    }
    return new Dates(
        Arrays.stream(columns)
            .filter(column -> column >= 0)
            .boxed()
            .flatMap(sheet::cells)
            .map(YEAR_LAST::matcher)
            .filter(
                parts -> parts.matches() && Math.max(number(parts, "a"), number(parts, "b")) > 12)
            .map(
                parts ->
                    number(parts, "a") > 12 ? ReadOptions.DateOrder.DMY : ReadOptions.DateOrder.MDY)
            .findFirst()
            .orElse(null));
  }

  static boolean looksLikeDate(String cell) {
    return Stream.of(YEAR_FIRST, YEAR_LAST, DAY_THEN_NAME, NAME_THEN_DAY)
        .anyMatch(form -> form.matcher(cell).matches());
  }

  /** Whether most of a column is dates. Bare digits count only under a heading such as "date". */
  static boolean fill(Sheet sheet, int column) {
    boolean headed = DATE_HEADING.matcher(sheet.header().get(column)).matches();
    Predicate<String> isDate =
        cell ->
            looksLikeDate(cell)
                || (headed && (SERIAL.matcher(cell).matches() || Times.parse(cell) != null));
    return 2 * sheet.cells(column).filter(isDate).count() > sheet.rows().size();
  }

  /** A row's date or date-time, in UTC unless it says otherwise. */
  Instant parse(Sheet.Line row, int column) {
    String cell = row.cell(column);
    Instant instant = Times.parse(cell);
    if (instant == null) {
      instant = SERIAL.matcher(cell).matches() ? fromSerial(cell) : spelled(cell, row.place());
    }
    if (instant == null) {
      throw SourceException.broken(
          row.place(),
          "'"
              + Text.cut(cell, 60)
              + "' is not a date"
              + (order == null ? "" : " in the table's order, " + order));
    }
    return instant;
  }

  /** Days as spreadsheets count them. */
  private static Instant fromSerial(String cell) {
    return Instant.ofEpochSecond(
        Math.round((Double.parseDouble(cell.replace(',', '.')) - SERIAL_OF_1970) * 86_400));
  }

  private @Nullable Instant spelled(String cell, Origin place) {
    Matcher parts = YEAR_LAST.matcher(cell);
    if (parts.matches()) {
      int a = number(parts, "a");
      int b = number(parts, "b");
      // Nobody writes the month first with dots.
      if (order == null && a != b && !parts.group("mark").equals(".")) {
        throw SourceException.usage(
            place,
            "'"
                + cell
                + "' could have the day or the month first, and no other date settles it; give"
                + " --dates dmy or --dates mdy");
      }
      return order == ReadOptions.DateOrder.MDY ? at(parts, a, b) : at(parts, b, a);
    }
    return Stream.of(YEAR_FIRST, DAY_THEN_NAME, NAME_THEN_DAY)
        .map(form -> form.matcher(cell))
        .filter(Matcher::matches)
        .findFirst()
        .map(found -> at(found, month(found.group("m")), number(found, "d")))
        .orElse(null);
  }

  private static int month(String text) {
    if (Character.isDigit(text.charAt(0))) {
      return Integer.parseInt(text);
    }
    return Arrays.stream(Month.values())
        .filter(
            month ->
                month
                    .getDisplayName(TextStyle.FULL, Locale.ENGLISH)
                    .regionMatches(true, 0, text, 0, text.length()))
        .mapToInt(Month::getValue)
        .findFirst()
        .orElse(0);
  }

  private static @Nullable Instant at(Matcher parts, int month, int day) {
    int year = number(parts, "y");
    year += year >= 100 ? 0 : year < CENTURY_PIVOT ? 2000 : 1900;
    String iso = String.format(Locale.ROOT, "%04d-%02d-%02d", year, month, day);
    Matcher clock = CLOCK.matcher(requireNonNullElse(parts.group("time"), "0:00"));
    if (!clock.matches()) {
      return null;
    }
    int hour = Integer.parseInt(clock.group(1));
    if (clock.group(3) != null) {
      hour = hour % 12 + (clock.group(3).equalsIgnoreCase("PM") ? 12 : 0);
    }
    return Times.parse(
        String.format(Locale.ROOT, "%sT%02d%s%s", iso, hour, clock.group(2), clock.group(4)));
  }

  private static int number(Matcher parts, String group) {
    return Integer.parseInt(parts.group(group));
  }
}
