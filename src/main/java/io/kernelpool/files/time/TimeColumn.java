package io.kernelpool.files.time;

import io.kernelpool.core.input.Origin;
import io.kernelpool.core.text.Text;
import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.sheet.Sheet;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A column of dates or times, with the column beside it if that holds the time of day. */
public final class TimeColumn {
  private static final Pattern SERIAL = Pattern.compile("[1-7]\\d{4}([.,]\\d+)?");
  private static final Pattern DATE_HEADING = Pattern.compile(".*(date|time|day|datum|as_of).*");
  private static final Pattern SHORT_HEADING =
      Pattern.compile("|ds|cutoff|t|ts|dt|at|epoch|unix|data|fecha|zeit|dtyyyymmdd|ts_.*");
  private static final Pattern CLOCK_HEADING =
      Pattern.compile("(.*_)?(time|zeit|uhrzeit|hora|heure)(_.*)?");
  private static final Pattern CLOCK_CELL = Pattern.compile("\\d{1,2}:\\d\\d.*");
  private static final Pattern UTC_HEADING =
      Pattern.compile("(?i)(.*[^a-z])?(utc|gmt)([^a-z+-].*)?");
  private static final Pattern ZONE_HEADING = Pattern.compile(".*[(\\[](.+)[)\\]]");
  private static final LocalDateTime SERIAL_ZERO = LocalDateTime.of(1899, 12, 30, 0, 0);

  private final Sheet sheet;
  private final int column;
  private final int clockColumn;
  private final int clockDigits;
  private final boolean epoch;
  private final @Nullable ZoneId headingZone;
  private final Map<String, Optional<ZoneId>> zones = new HashMap<>();
  private final List<Integer> siblings;
  private ReadOptions.@Nullable DateOrder order;
  private boolean orderSought;

  // Neighbouring rows mostly share a day, and often a time.
  private String lastText = "";
  private @Nullable Stamp lastStamp;
  private String lastDayText = "";
  private LocalDate lastDay = LocalDate.EPOCH;

  /** A time as it was written; {@code zone} is null unless the file names one. */
  public record Stamp(LocalDateTime local, @Nullable ZoneId zone) {
    public Instant in(ZoneId otherwise) {
      return local.atZone(zone == null ? otherwise : zone).toInstant();
    }

    boolean isBareDate() {
      return zone == null && local.toLocalTime().equals(LocalTime.MIDNIGHT);
    }
  }

  /** One order of day and month holds for the column and its {@code siblings}; -1 is none. */
  public TimeColumn(
      Sheet sheet, int column, int clockColumn, ReadOptions options, int... siblings) {
    this.sheet = sheet;
    this.column = column;
    this.clockColumn = clockColumn;
    this.siblings =
        IntStream.concat(IntStream.of(column), Arrays.stream(siblings))
            .filter(each -> each >= 0)
            .boxed()
            .toList();
    order = options.saving().dates();
    // 2024030408 is a compact hour only if the whole column reads so.
    epoch =
        sheet.filled(column).stream()
            .anyMatch(cell -> DateText.isEpoch(cell) && !DateText.isCompact(cell));
    clockDigits = clockColumn < 0 ? 0 : clockDigits();
    headingZone = zoneIn(sheet.header().get(clockColumn < 0 ? column : clockColumn));
  }

  /** Whether most of a column is dates. Bare digits count only under a heading such as "date". */
  public static boolean fills(Sheet sheet, int column) {
    String name = sheet.plainName(column);
    boolean headed =
        DATE_HEADING.matcher(name).matches()
            || sheet.heading().lines().stream()
                .anyMatch(line -> column < line.size() && line.get(column).matches("Date(time)?"));
    boolean hinted = headed || SHORT_HEADING.matcher(name).matches();
    // Steps are often counted under "ds" or in an unnamed column, and seldom get as far as 1982.
    Predicate<String> isDate =
        cell ->
            DateText.looksLikeDate(cell)
                || (hinted && DateText.isDigitTime(cell))
                || (SERIAL.matcher(cell).matches()
                    && (headed || (name.matches("ds|cutoff") && cell.charAt(0) >= '3')));
    List<String> cells = sheet.filled(column);
    return 2 * cells.stream().filter(isDate).count() > cells.size();
  }

  /** The column that holds the time of day for a column of bare dates, or -1. */
  public static int clockBeside(Sheet sheet, int dateColumn, ReadOptions options) {
    List<Integer> clocks =
        sheet.columns(
            column -> {
              boolean headed = CLOCK_HEADING.matcher(sheet.plainName(column)).matches();
              boolean next = column == dateColumn + 1;
              List<String> cells = sheet.filled(column);
              return column != dateColumn
                  && (headed || next)
                  && (2 * cells.stream().filter(CLOCK_CELL.asMatchPredicate()).count()
                          > cells.size()
                      || (sheet.plainName(column).equals("time")
                          && sheet.holdsOnly(column, cell -> cell.matches("\\d{1,6}|\\d{9}")))
                      || (!sheet.hasHeader() && isCompactClock(cells, sheet.filled(dateColumn))));
            });
    return !clocks.isEmpty() && new TimeColumn(sheet, dateColumn, -1, options).holdsBareDates()
        ? clocks.get(0)
        : -1;
  }

  /** Without a heading, only a leading zero or a repeated day tells 093000 from a price. */
  private static boolean isCompactClock(List<String> cells, List<String> days) {
    return cells.stream().allMatch(cell -> cell.matches("([01]\\d|2[0-3])([0-5]\\d){1,2}"))
        && (cells.stream().anyMatch(cell -> cell.startsWith("0"))
            || (!cells.isEmpty() && days.stream().distinct().count() < days.size()));
  }

  /** A spreadsheet drops the leading zeros of 000500, so the longest cell shows the form. */
  private int clockDigits() {
    int[] longest = {0};
    sheet.anyMatch(
        row -> {
          longest[0] = Math.max(longest[0], row.cell(clockColumn).length());
          return longest[0] > "HHmm".length();
        });
    return longest[0] <= 2 ? 2 : longest[0] <= 4 ? 4 : longest[0] <= 6 ? 6 : 9;
  }

  private static @Nullable ZoneId zoneIn(String heading) {
    Matcher bracket = ZONE_HEADING.matcher(heading);
    if (bracket.matches()) {
      // A heading holds all year, so CET and EET there include their summer time.
      ZoneId named =
          bracket.group(1).matches("[CEW]ET")
              ? ZoneId.of(bracket.group(1))
              : ClockText.zone(bracket.group(1));
      if (named != null) {
        return named;
      }
    }
    return UTC_HEADING.matcher(heading).matches() ? ZoneOffset.UTC : null;
  }

  /** Whether no row that was glimpsed has a time of day or a zone. */
  public boolean holdsBareDates() {
    return sheet.glimpse().stream()
        .map(this::readOrNull)
        .allMatch(
            stamp ->
                stamp == null
                    || new Stamp(
                            stamp.local,
                            Objects.equals(stamp.zone, headingZone) ? null : stamp.zone)
                        .isBareDate());
  }

  /** Whether the rows that were glimpsed mostly go back in time. */
  public boolean falls() {
    List<LocalDateTime> times =
        sheet.glimpse().stream()
            .map(this::readOrNull)
            .filter(Objects::nonNull)
            .map(Stamp::local)
            .toList();
    return IntStream.range(1, times.size())
            .map(i -> Integer.signum(times.get(i).compareTo(times.get(i - 1))))
            .sum()
        < 0;
  }

  public boolean namesZones() {
    return sheet.glimpse().stream()
        .map(this::readOrNull)
        .allMatch(stamp -> stamp == null || stamp.zone != null);
  }

  /** False for the counts since 1970 and the separate clocks that only vendors write. */
  public boolean isOneColumnOfText() {
    return !epoch && clockColumn < 0;
  }

  /** The columns, for the summary of how the file was read. */
  public String describe() {
    // In yfinance's header, this column holds the names of the header's rows.
    return (sheet.plainName(column).matches("price|ticker")
            ? "#" + (column + 1)
            : sheet.title(column))
        + (clockColumn < 0 ? "" : " and " + sheet.title(clockColumn))
        + (order == null
            ? ""
            : order == ReadOptions.DateOrder.DMY ? " (day first)" : " (month first)");
  }

  /** A row's time, in UTC unless it says otherwise. */
  public Instant instant(Sheet.Line row) {
    return read(row).in(ZoneOffset.UTC);
  }

  public Stamp read(Sheet.Line row) {
    Stamp stamp = readOrNull(row);
    if (stamp == null) {
      throw SourceException.broken(
          row.place(),
          "'"
              + Text.cut(text(row), 60)
              + "' is not a date"
              + (order == null ? "" : " in the table's order, " + order));
    }
    return stamp;
  }

  private @Nullable Stamp readOrNull(Sheet.Line row) {
    String text = text(row);
    if (!text.equals(lastText)) {
      lastStamp = clockColumn < 0 ? parse(text, row.place()) : withClock(row);
      lastText = text;
    }
    return lastStamp;
  }

  private String text(Sheet.Line row) {
    return clockColumn < 0 ? row.cell(column) : row.cell(column) + " " + row.cell(clockColumn);
  }

  private @Nullable Stamp withClock(Sheet.Line row) {
    Stamp day = parse(row.cell(column), row.place());
    String clock = row.cell(clockColumn);
    if (clock.length() < clockDigits && clock.chars().allMatch(Character::isDigit)) {
      clock = "0".repeat(clockDigits - clock.length()) + clock;
    }
    return day == null ? null : at(day.local.toLocalDate(), clock, row.place());
  }

  private @Nullable Stamp parse(String cell, Origin place) {
    int length = lastDayText.length();
    if (length > 0
        && cell.startsWith(lastDayText)
        && (cell.length() == length || cell.charAt(length) == ' ' || cell.charAt(length) == 'T')) {
      return at(lastDay, cell.substring(length), place);
    }
    if (epoch && DateText.isEpoch(cell)) {
      return new Stamp(
          LocalDateTime.ofInstant(DateText.fromEpoch(cell), ZoneOffset.UTC), ZoneOffset.UTC);
    }
    if (SERIAL.matcher(cell).matches()) {
      // Days as spreadsheets count them.
      long seconds = Math.round(Double.parseDouble(cell.replace(',', '.')) * 86_400);
      return new Stamp(SERIAL_ZERO.plusSeconds(seconds), headingZone);
    }
    DateText.Day day = DateText.parse(cell, this::order, place);
    if (day == null) {
      return null;
    }
    lastDayText = cell.substring(0, cell.length() - day.rest().length());
    lastDay = day.date();
    return at(day.date(), day.rest(), place);
  }

  private @Nullable Stamp at(LocalDate day, String clock, Origin place) {
    ClockText.Time time = ClockText.parse(clock);
    if (time == null) {
      return null;
    }
    ZoneId zone = headingZone;
    if (!time.zone().isEmpty()) {
      zone =
          zones
              .computeIfAbsent(time.zone(), text -> Optional.ofNullable(ClockText.zone(text)))
              .orElse(null);
      if (zone == null && time.zone().matches("[A-Z]{2,5}")) {
        throw SourceException.usage(
            place,
            time.zone()
                + " names no one time zone; write an offset such as +08:00, or leave it out and"
                + " give --zone");
      }
      if (zone == null) {
        return null;
      }
    }
    return new Stamp(day.atStartOfDay().plusNanos(time.nanos()), zone);
  }

  /** Goes by the first day above 12, however far down the file that is. */
  private Optional<ReadOptions.DateOrder> order() {
    if (order == null && !orderSought) {
      orderSought = true;
      sheet.anyMatch(
          row -> {
            for (int each : siblings) {
              order = order != null ? order : DateText.orderShownBy(row.cell(each));
            }
            return order != null;
          });
    }
    return Optional.ofNullable(order);
  }
}
