package io.kernelpool.files.table;

import static java.util.Objects.requireNonNullElse;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.input.Origin;
import io.kernelpool.core.text.Text;
import io.kernelpool.core.text.Times;
import io.kernelpool.files.reading.FileSummary;
import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.sheet.Numbers;
import io.kernelpool.files.sheet.Sheet;
import io.kernelpool.files.time.Cadence;
import io.kernelpool.files.time.DateText;
import io.kernelpool.files.time.TimeColumn;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A table's targets and issue times: dates, months or quarters, counted steps, or mere labels. */
final class TableTimes {
  private static final Pattern PERIOD =
      Pattern.compile("(?i)(\\d{4})(?:[-: ]?Q([1-4])|[-M](0[1-9]|1[0-2]))");
  private static final Pattern NAMED_MONTH =
      Pattern.compile("(?:(?<y>\\d{4})[- ])?(?<m>\\p{L}{3,10})\\.?(?:[- ](?<z>\\d{4}|\\d\\d))?");

  /** A year and its month, week or quarter, as in 202412, which 202501 follows. */
  private static final Pattern YEAR_CODE = Pattern.compile("(19|20)\\d{3,4}");

  private static final Pattern COUNT = Pattern.compile("(-?\\d{1,9})([.,]0+)?");

  private final Sheet sheet;
  private final TableColumns columns;
  private final ReadOptions options;
  private final Kind kind;
  private final @Nullable TimeColumn targetDates;
  private final @Nullable TimeColumn issueDates;
  private final boolean bareTargets;
  private final boolean bareIssues;
  private final boolean hasIssues;
  private final boolean yearCodes;

  private enum Kind {
    DATES,
    PERIODS,
    COUNTS,
    LABELS
  }

  TableTimes(Sheet sheet, TableColumns columns, ReadOptions options, FileSummary summary) {
    this.sheet = sheet;
    this.columns = columns;
    this.options = options;
    int target = columns.target;
    int issued = columns.issued;
    // A plain table is taken in row order, whatever numbers label its rows.
    boolean plain =
        issued < 0 && columns.series.isEmpty() && !columns.isLong() && columns.horizon < 0;
    if (TimeColumn.fills(sheet, target)) {
      kind = Kind.DATES;
    } else if (isTimed(sheet, target)
        || ((!plain || columns.values.isEmpty())
            && sheet.holdsOnly(target, TableTimes::isPeriod))) {
      kind = Kind.PERIODS;
    } else {
      kind =
          !plain && sheet.holdsOnly(target, COUNT.asMatchPredicate()) ? Kind.COUNTS : Kind.LABELS;
    }
    targetDates =
        kind == Kind.DATES ? new TimeColumn(sheet, target, columns.clock, options, issued) : null;
    hasIssues =
        issued >= 0
            && (kind == Kind.COUNTS
                ? sheet.holdsOnly(issued, COUNT.asMatchPredicate())
                : kind != Kind.LABELS && !sheet.filled(issued).isEmpty());
    issueDates =
        hasIssues && kind != Kind.COUNTS && !sheet.holdsOnly(issued, TableTimes::isPeriod)
            ? new TimeColumn(sheet, issued, -1, options, target)
            : null;
    yearCodes = kind == Kind.COUNTS && sheet.holdsOnly(target, YEAR_CODE.asMatchPredicate());
    bareTargets = targetDates == null || targetDates.holdsBareDates();
    bareIssues = bareTargets && (issueDates == null || issueDates.holdsBareDates());
    if (issued >= 0 && !hasIssues) {
      String why = "the targets in " + sheet.title(target) + " can't be set against it";
      if (options.table().issued() != null) {
        throw SourceException.usage(sheet.name(), "--issued: " + why + "; give --target");
      }
      summary.skippedColumn(sheet.title(issued), why);
    }
  }

  static boolean isTimed(Sheet sheet, int column) {
    return TimeColumn.fills(sheet, column) || sheet.holdsOnly(column, PERIOD.asMatchPredicate());
  }

  /** Whether targets have no time of their own, and go by the row where each first appears. */
  boolean inRowOrder() {
    return kind == Kind.LABELS;
  }

  boolean hasIssues() {
    return hasIssues;
  }

  void describe(FileSummary summary) {
    summary.role(
        "target from "
            + (targetDates != null ? targetDates.describe() : sheet.title(columns.target))
            + (inRowOrder() ? ", in row order" : ""));
    if (hasIssues) {
      summary.role("issue time from " + sheet.title(columns.issued));
    }
  }

  String label(Sheet.Line row, String series) {
    if (targetDates != null) {
      return Times.target(targetDates.read(row).in(zone(bareTargets, series)));
    }
    return kind == Kind.COUNTS
        ? matched(COUNT, row, columns.target, "a whole number").group(1)
        : row.cell(columns.target);
  }

  long target(Sheet.Line row, String series) {
    return targetDates != null
        ? targetDates.read(row).in(zone(bareTargets, series)).toEpochMilli()
        : undated(row, columns.target);
  }

  long issue(Sheet.Line row, String series) {
    if (Numbers.isBlank(row.cell(columns.issued))) {
      throw Reason.INVALID.because(sheet.title(columns.issued), "must not be empty");
    }
    return issueDates != null
        ? issueDates.read(row).in(zone(bareIssues, series)).toEpochMilli()
        : undated(row, columns.issued);
  }

  /** Leaves room for a forecast just before each row. */
  long ofRow(long ordinal) {
    return options.startTime() + 2 * ordinal;
  }

  /** When a target's day, month or quarter is over. */
  long end(Sheet.Line row, long target) {
    if (kind == Kind.PERIODS) {
      int months = row.cell(columns.target).matches("(?i).*Q\\d") ? 3 : 1;
      return new Cadence.Monthly(months, false).plus(target, 1);
    }
    return target + (kind == Kind.DATES && bareTargets ? Cadence.DAY : 1);
  }

  TableFacts.Targets targets() {
    return switch (kind) {
      case DATES, PERIODS -> TableFacts.Targets.DATES;
      case COUNTS -> yearCodes ? TableFacts.Targets.YEAR_CODES : TableFacts.Targets.COUNTS;
      case LABELS -> TableFacts.Targets.ROW_ORDER;
    };
  }

  /** A day is the same day everywhere, so only times of day go by the zone. */
  private ZoneId zone(boolean bare, String series) {
    return bare ? ZoneOffset.UTC : options.perSeries().zone().apply(series);
  }

  private long undated(Sheet.Line row, int column) {
    if (kind == Kind.COUNTS) {
      return ofRow(Long.parseLong(matched(COUNT, row, column, "a whole number").group(1)));
    }
    LocalDate named = namedMonth(row.cell(column));
    if (named != null) {
      return named.toEpochDay() * Cadence.DAY;
    }
    Matcher period = matched(PERIOD, row, column, "a month or a quarter");
    int month =
        period.group(2) != null
            ? 3 * Integer.parseInt(period.group(2)) - 2
            : Integer.parseInt(period.group(3));
    return LocalDate.of(Integer.parseInt(period.group(1)), month, 1).toEpochDay() * Cadence.DAY;
  }

  private static boolean isPeriod(String cell) {
    return PERIOD.matcher(cell).matches() || namedMonth(cell) != null;
  }

  /** The first day of Jan 2024, 2024 Jan or a spreadsheet's Jan-24; else null. */
  private static @Nullable LocalDate namedMonth(String cell) {
    Matcher parts = NAMED_MONTH.matcher(cell);
    if (!parts.matches() || (parts.group("y") == null) == (parts.group("z") == null)) {
      return null;
    }
    String year = requireNonNullElse(parts.group("y"), parts.group("z"));
    DateText.Day day =
        DateText.parse(
            "1 " + parts.group("m") + " " + year, Optional::empty, new Origin.Line("", 0));
    return day == null ? null : day.date();
  }

  private static Matcher matched(Pattern form, Sheet.Line row, int column, String what) {
    Matcher parts = form.matcher(row.cell(column));
    if (!parts.matches()) {
      throw SourceException.broken(
          row.place(),
          "'" + Text.cut(row.cell(column), 60) + "' is not " + what + ", as other rows' are");
    }
    return parts;
  }
}
