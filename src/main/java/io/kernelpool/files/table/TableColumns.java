package io.kernelpool.files.table;

import io.kernelpool.files.reading.FileSummary;
import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.sheet.Numbers;
import io.kernelpool.files.sheet.Sheet;
import io.kernelpool.files.time.DateText;
import io.kernelpool.files.time.TimeColumn;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which column of a table of forecasts plays which role. An absent one is -1. */
final class TableColumns {
  static final String[] OUTCOMES = {"y", "observed", "outcome", "actual"};
  static final String[] OTHER_OUTCOMES = {"y_true", "actuals", "true_value", "truth"};
  private static final String[] SERIES = {"unique_id", "series", "item_id"};
  private static final String[] TARGETS = {"ds", "target_end_date", "date", "timestamp"};
  private static final String[] OTHER_TARGETS = {"target_date", "datetime", "valid_time"};
  private static final String[] ISSUES = {
    "cutoff", "forecast_date", "reference_date", "origin_date"
  };
  private static final String[] OTHER_ISSUES = {
    "issued",
    "issuedat",
    "issued_at",
    "issue_date",
    "issue_time",
    "cutoff_date",
    "cutoff_time",
    "forecast_time",
    "init_time",
    "origin"
  };
  private static final String[] OTHER_HORIZONS = {"h", "lead", "lead_time", "steps_ahead"};
  private static final String[] MODELS = {"model", "model_id", "member", "forecaster"};
  private static final String[] PREDICTIONS = {
    "predicted", "prediction", "forecast", "value", "yhat"
  };

  /** Whole numbers under these names say where a row belongs, and forecast nothing. */
  private static final String[] COUNTERS = {
    "fold", "window", "split", "cv_fold", "cv_window", "step"
  };

  private static final String[] CALENDAR = {
    "id", "year", "quarter", "month", "week", "day", "weekday", "hour"
  };

  private final Sheet sheet;
  private final FileSummary summary;
  private final boolean among;
  private final Set<Integer> taken = new HashSet<>();

  final int outcome;
  final int model;
  final int predicted;
  final int level;
  final int sample;
  final int label;
  final int horizon;
  final int target;
  final int clock;
  final int issued;
  final List<Integer> series;

  /** The columns that members' numbers may be in. */
  final List<Integer> values;

  TableColumns(Sheet sheet, ReadOptions options, boolean among, FileSummary summary) {
    this.sheet = sheet;
    this.among = among;
    this.summary = summary;
    ReadOptions.Table flags = options.table();
    if (!sheet.hasHeader()) {
      throw SourceException.usage(sheet.name(), "has no header; name its columns with --columns");
    }
    int flaggedTarget = flagged("--target", flags.target());
    int flaggedIssue = flagged("--issued", flags.issued());
    List<Integer> flaggedSeries =
        flags.series().stream()
            .map(name -> flagged("--series", name))
            .filter(column -> column >= 0)
            .toList();
    int flaggedOutcome = flagged("--outcome", flags.outcome());
    outcome = flaggedOutcome >= 0 ? flaggedOutcome : take(outcome());
    model = take(model());
    predicted = model < 0 ? -1 : take(free(PREDICTIONS));
    level = model < 0 ? -1 : take(free("quantile_level", "quantile"));
    sample = model < 0 ? -1 : take(free("sample_id", "sample", "draw"));
    label = model < 0 ? -1 : take(free("predicted_label"));
    horizon = take(horizon());
    List<Integer> named =
        flaggedSeries.isEmpty() ? seriesColumns(flaggedTarget >= 0) : flaggedSeries;
    taken.addAll(named);
    target = flaggedTarget >= 0 ? flaggedTarget : take(target());
    clock =
        TimeColumn.fills(sheet, target) ? take(TimeColumn.clockBeside(sheet, target, options)) : -1;
    issued = flaggedIssue >= 0 ? flaggedIssue : take(issued());
    setAsideCounters();
    values = isLong() ? longValues() : wideValues();
    series =
        (isLong() || (values.isEmpty() && named.isEmpty() && among)) && flaggedSeries.isEmpty()
            ? longSeries(named)
            : named;
    rest().stream()
        .filter(column -> !series.contains(column) && !sheet.header().get(column).isEmpty())
        .forEach(column -> summary.skippedColumn(sheet.title(column), whyLeft(column)));
  }

  private String whyLeft(int column) {
    if (sheet.heading().merges() && sheet.holdsOnly(column, cell -> cell.startsWith("="))) {
      return "its formulas have no saved values; open the workbook and save it";
    }
    return isLong() ? "not in --series" : "holds no numbers";
  }

  boolean isLong() {
    return model >= 0;
  }

  /** The columns that pandas writes as merged cells when they are its index. */
  List<Integer> leadingKeys() {
    List<Integer> keys = new ArrayList<>(series);
    keys.addAll(List.of(target, issued, horizon, model));
    return IntStream.range(0, sheet.width()).takeWhile(keys::contains).boxed().toList();
  }

  private int take(int column) {
    taken.add(column);
    return column;
  }

  /** Among several files, a flag may be meant for the others. */
  private int flagged(String flag, @Nullable String name) {
    if (name == null || (among && sheet.column(name) < 0)) {
      return -1;
    }
    int column = sheet.flagged(flag, name);
    if (!taken.add(column)) {
      throw SourceException.usage(
          sheet.name(), flag + " names " + name + ", which has another role");
    }
    return column;
  }

  private List<Integer> rest() {
    return sheet.columns(column -> !taken.contains(column));
  }

  private List<Integer> allFree(String... names) {
    return sheet.columns(names).stream().filter(column -> !taken.contains(column)).toList();
  }

  /** The first of the names that a column without a role has. */
  private int free(String... names) {
    return Arrays.stream(names).flatMap(name -> allFree(name).stream()).findFirst().orElse(-1);
  }

  /** The one candidate. Copies of it are no rivals, and are left out. */
  private int only(List<Integer> candidates, String role, String flag) {
    if (candidates.isEmpty()) {
      return -1;
    }
    int first = candidates.get(0);
    for (int other : candidates.subList(1, candidates.size())) {
      if (!sameCells(first, other)) {
        throw SourceException.usage(
            sheet.name(),
            "the "
                + role
                + " could be in any of "
                + sheet.titles(candidates)
                + "; say which with "
                + flag);
      }
      setAside(other, "a copy of " + sheet.title(first));
    }
    return first;
  }

  private boolean sameCells(int column, int other) {
    return !sheet.anyMatch(row -> !row.cell(column).equals(row.cell(other)));
  }

  private void setAside(int column, String why) {
    summary.skippedColumn(sheet.title(take(column)), why);
  }

  /** Forecasts of the future alone have none, but only a library's own layout shows that. */
  private int outcome() {
    List<Integer> usual = allFree(OUTCOMES);
    int column = only(usual.isEmpty() ? allFree(OTHER_OUTCOMES) : usual, "outcome", "--outcome");
    if (column < 0 && !among && !TableSigns.fit(sheet)) {
      throw SourceException.usage(
          sheet.name(), "--outcome must name the column of outcomes, one of " + sheet.columnList());
    }
    return column;
  }

  /** A wide table may have a member called "model", whose cells are numbers. */
  private int model() {
    int column = free(MODELS);
    if (column < 0 || !sheet.holdsOnly(column, Numbers::looksNumeric)) {
      return column;
    }
    return free("predicted") >= 0 && sheet.holdsWholeNumbers(column) ? column : -1;
  }

  private int horizon() {
    int column = free("horizon");
    int other = free(OTHER_HORIZONS);
    return column < 0 && other >= 0 && sheet.holdsOnly(other, cell -> cell.matches("\\d{1,3}"))
        ? other
        : column;
  }

  /** A first column that labels each row anew, in a wide table with no times, holds its targets. */
  private List<Integer> seriesColumns(boolean targetFlagged) {
    List<Integer> named = allFree(SERIES);
    boolean labelsRows =
        !targetFlagged
            && !isLong()
            && named.equals(List.of(0))
            && (outcome == 1 || measures(1))
            && free(TARGETS) < 0
            && free(OTHER_TARGETS) < 0
            && sheet.filled(0).stream().distinct().count() == sheet.glimpse().size()
            && rest().stream().noneMatch(column -> column > 0 && TableTimes.isTimed(sheet, column));
    return labelsRows ? List.of() : named;
  }

  private int target() {
    List<Integer> usual = allFree(TARGETS);
    // Beside a date, a timestamp of 08:00 is that date's time of day.
    List<Integer> named =
        usual.stream()
            .filter(column -> !sheet.holdsOnly(column, cell -> cell.matches("\\d?\\d:.*")))
            .toList();
    int column = only(named.isEmpty() ? allFree(OTHER_TARGETS) : named, "target", "--target");
    return column >= 0 ? column : unnamedTarget();
  }

  /** The first column, unless that holds measurements and another holds dates or periods. */
  private int unnamedTarget() {
    List<Integer> issues = new ArrayList<>(allFree(ISSUES));
    issues.addAll(allFree(OTHER_ISSUES));
    List<Integer> indexes = rest().stream().filter(sheet::isRowIndex).toList();
    List<Integer> others =
        rest().stream()
            .filter(column -> !indexes.contains(column) && !issues.contains(column))
            .toList();
    Optional<Integer> timed =
        others.stream().filter(column -> TableTimes.isTimed(sheet, column)).findFirst();
    int first = others.isEmpty() ? -1 : others.get(0);
    int firstKey =
        Math.min(first < 0 ? sheet.width() : first, outcome < 0 ? sheet.width() : outcome);
    boolean data =
        first < 0 || firstKey == outcome || (measures(first) && !TableTimes.isTimed(sheet, first));
    // In a long table the first column is as likely to name the series.
    if (timed.isPresent() && (data || isLong() || repeats(first))) {
      return timed.get();
    }
    Optional<Integer> leading =
        Stream.concat(issues.stream(), indexes.stream())
            .filter(column -> column < firstKey)
            .findFirst();
    if (leading.isPresent()
        && (data || (sheet.holdsWholeNumbers(first) && !rises(first) && !repeats(first)))) {
      return leading.get();
    }
    if (first < 0 || outcome == 0 || (firstKey == outcome && measures(first))) {
      throw SourceException.usage(
          sheet.name(),
          "the first column is the target unless --target names another, so give that or another"
              + " --outcome, from "
              + sheet.columnList());
    }
    return first;
  }

  private boolean measures(int column) {
    return sheet.filled(column).stream()
        .anyMatch(cell -> Numbers.looksNumeric(cell) && !cell.matches("\\d+"));
  }

  /** Whether a column has so few values that it can't tell rows apart. */
  private boolean repeats(int column) {
    List<String> cells = sheet.filled(column);
    return 2 * cells.stream().distinct().count() <= cells.size();
  }

  private boolean rises(int column) {
    List<BigDecimal> numbers =
        sheet.filled(column).stream().map(cell -> new BigDecimal(cell.replace(',', '.'))).toList();
    return IntStream.range(1, numbers.size())
        .allMatch(i -> numbers.get(i).compareTo(numbers.get(i - 1)) > 0);
  }

  private int issued() {
    List<Integer> usual = allFree(ISSUES);
    List<Integer> others =
        allFree(OTHER_ISSUES).stream().filter(column -> TableTimes.isTimed(sheet, column)).toList();
    return only(usual.isEmpty() ? others : usual, "issue time", "--issued");
  }

  private void setAsideCounters() {
    for (int column : rest()) {
      if (sheet.isRowIndex(column)) {
        setAside(column, "a row index");
      } else if (sheet.holdsWholeNumbers(column)
          && (sheet.columns(COUNTERS).contains(column)
              || (!isLong() && sheet.columns(CALENDAR).contains(column)))) {
        setAside(column, "a counter");
      }
    }
  }

  private List<Integer> wideValues() {
    rest().stream()
        .filter(column -> sheet.holdsNumbers(column) && TimeColumn.fills(sheet, column))
        .filter(column -> sheet.holdsOnly(column, DateText::isDigitTime))
        .filter(column -> sheet.plainName(column).matches(".*(date|time|stamp)"))
        .forEach(column -> setAside(column, "holds times"));
    List<Integer> numeric = rest().stream().filter(sheet::holdsNumbers).toList();
    sheet.requireOwnNames(numeric);
    taken.addAll(numeric);
    return numeric;
  }

  /** Beside the predictions, a long table may have columns such as sd, lo-90 or q0.05. */
  private List<Integer> longValues() {
    List<Integer> parts =
        rest().stream()
            .filter(column -> MemberPart.of(sheet.header().get(column), column).stem().isEmpty())
            .filter(sheet::holdsNumbers)
            .toList();
    if (predicted < 0 && (parts.isEmpty() || level >= 0 || sample >= 0)) {
      throw SourceException.usage(
          sheet.name(),
          "has a column "
              + sheet.title(model)
              + " but none named predicted; rename the forecasts' column, or for a wide table give"
              + " --ignore "
              + sheet.title(model));
    }
    taken.addAll(parts);
    return parts;
  }

  /** A column of dates or measurements would make a series of every row. */
  private List<Integer> longSeries(List<Integer> named) {
    List<Integer> columns = new ArrayList<>(named);
    for (int column : rest()) {
      if (sheet.filled(column).isEmpty() && !sheet.anyMatch(row -> !row.cell(column).isEmpty())) {
        taken.add(column);
      } else if (sameCells(column, target)) {
        setAside(column, "a copy of " + sheet.title(target));
      } else if (sheet.holdsOnly(column, DateText::looksLikeDate)
          || (sheet.holdsOnly(column, Numbers::looksNumeric) && !sheet.holdsWholeNumbers(column))) {
        throw SourceException.usage(
            sheet.name(),
            "column "
                + sheet.title(column)
                + " has no role, and its dates or fractions would split the series; name the"
                + " series' columns with --series, give it a role with --issued or --target, or"
                + " leave it out with --ignore");
      } else {
        columns.add(column);
      }
    }
    Collections.sort(columns);
    return columns;
  }
}
