package io.kernelpool.files.table;

import static java.util.Objects.requireNonNullElse;

import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Limits;
import io.kernelpool.core.input.Reading;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.files.reading.FileSummary;
import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.reading.ReadingListener;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.sheet.KeyedRow;
import io.kernelpool.files.sheet.Numbers;
import io.kernelpool.files.sheet.Sheet;
import io.kernelpool.files.sort.Merged;
import io.kernelpool.files.sort.Numbered;
import io.kernelpool.files.sort.Sorter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads a wide or a long table of forecasts. Its rows may come in any order, so they are first
 * sorted by series, target and round; {@link TableSeries} then makes each series' events.
 */
public final class ForecastTable {
  /** In a row's keys, for an issue time or a horizon that the table does not give. */
  static final long ABSENT = Long.MIN_VALUE;

  // The places of a row's keys.
  static final int SERIES = 0;
  static final int TARGET = 1;
  static final int ISSUE = 2;
  static final int HORIZON = 3;
  static final int MODEL = 4;

  private final Sheet sheet;
  private final ReadOptions options;
  private final FileSummary summary;
  private final Consumer<Reading> out;
  private final TableColumns columns;
  private final TableTimes times;
  private final TableValues values;
  private final String loneSeries;
  private final Numbered<String> series = new Numbered<>();
  private final Numbered<String> models = new Numbered<>();
  private final List<Integer> mergedColumns;
  private Sheet.@Nullable Line above;
  private long rowsRead;

  /** What is known of a table before its rows are read. */
  record Plan(
      Sheet sheet,
      TableColumns columns,
      TableTimes times,
      TableValues values,
      int horizon,
      boolean horizonGiven,
      FileSummary summary) {}

  private ForecastTable(Sheet sheet, ReadOptions options, String prefix, Consumer<Reading> out) {
    this.sheet = sheet;
    this.options = options;
    summary = new FileSummary();
    this.out = out.andThen(summary::count);
    columns = new TableColumns(sheet, options, summary);
    times = new TableTimes(sheet, columns, options, summary);
    values = new TableValues(sheet, columns, options, summary);
    String outcome = options.table().outcome();
    loneSeries =
        prefix
            + (outcome != null
                ? outcome
                : columns.outcome < 0 ? "y" : sheet.title(columns.outcome));
    mergedColumns = sheet.heading().merges() ? columns.leadingKeys() : List.of();
    if (columns.horizon >= 0 && options.table().horizon() != null) {
      throw SourceException.usage(
          sheet.name(),
          "has horizons in its column "
              + sheet.title(columns.horizon)
              + "; drop --horizon, or leave the column out with --ignore");
    }
  }

  /** With no column of series, the series is the outcome's name after {@code prefix}. */
  public static void read(
      Sheet sheet,
      ReadOptions options,
      String prefix,
      Consumer<Reading> out,
      ReadingListener listener) {
    new ForecastTable(sheet, options, prefix, out).read(listener);
  }

  private void read(ReadingListener listener) {
    Integer flag = options.table().horizon();
    Plan plan =
        new Plan(sheet, columns, times, values, requireNonNullElse(flag, 1), flag != null, summary);
    try (Sorter<KeyedRow> sorter = KeyedRow.sorter(Sorter.BUDGET)) {
      if (times.inRowOrder()) {
        sortByFirstAppearance(sorter);
      } else {
        sheet.forEach(row -> add(row, sorter));
      }
      Merged<KeyedRow> scout = sorter.sorted();
      Merged<KeyedRow> rows = sorter.sorted();
      long[] done = {0};
      for (KeyedRow first = rows.peek(); first != null; first = rows.peek()) {
        new TableSeries(plan, series.get((int) first.keys()[SERIES]), scout, out)
            .emit(rows, count -> listener.progress("Grouping", done[0] += count, sorter.size()));
      }
    }
    describe(plan);
    summary.tell(sheet.name(), columns.isLong() ? "a long table" : "a wide table", listener);
    if (!series.values().isEmpty() && values.mayBeChances(series.get(0))) {
      listener.notice(
          sheet.name()
              + ": the outcomes are 0 or 1; if the forecasts are probabilities, give --score"
              + " brier");
    }
  }

  private void describe(Plan plan) {
    if (!columns.series.isEmpty()) {
      summary.role("series from " + sheet.titles(columns.series));
    }
    times.describe(summary);
    if (columns.horizon >= 0) {
      summary.role("horizon from " + sheet.title(columns.horizon));
    } else {
      summary.role(
          times.hasIssues() && !plan.horizonGiven
              ? "horizon in steps of the targets"
              : "horizon " + plan.horizon);
    }
    values.describe();
  }

  /** Labels are gathered by their hash, so that no list of them need be in memory. */
  private void sortByFirstAppearance(Sorter<KeyedRow> sorter) {
    try (Sorter<KeyedRow> byLabel = KeyedRow.sorter(Sorter.BUDGET)) {
      sheet.forEach(row -> add(row, byLabel));
      Map<String, Long> firstRows = new HashMap<>();
      for (Merged<KeyedRow> rows = byLabel.sorted(); rows.hasNext(); ) {
        KeyedRow row = rows.next();
        long[] keys = row.keys().clone();
        String label = row.unpack(sheet).cell(columns.target);
        keys[TARGET] = times.ofRow(firstRows.computeIfAbsent(label, key -> keys[ISSUE]));
        keys[ISSUE] = ABSENT;
        sorter.add(new KeyedRow(keys, row.line(), row.cells()));
        if (!row.continuesIn(rows, TARGET + 1)) {
          firstRows.clear();
        }
      }
    }
  }

  /** A row with a label for a target has that label's hash and its own place for times. */
  private void add(Sheet.Line given, Sorter<KeyedRow> sorter) {
    Sheet.Line row = unmerged(given);
    long ordinal = rowsRead++;
    try {
      String name = seriesOf(row);
      // An outcome that nobody forecast is a row with no model.
      boolean forecast = !columns.isLong() || hasModel(row);
      long issue = times.hasIssues() && forecast ? times.issue(row, name) : ABSENT;
      sorter.add(
          KeyedRow.of(
              row,
              series.numberOf(name),
              times.inRowOrder() ? row.cell(columns.target).hashCode() : times.target(row, name),
              times.inRowOrder() ? ordinal : issue,
              columns.horizon >= 0 && forecast
                  ? sheet.numbers().whole(row, columns.horizon, sheet.title(columns.horizon))
                  : ABSENT,
              !forecast
                  ? ABSENT
                  : columns.isLong() ? models.numberOf(row.cell(columns.model)) : 0));
    } catch (RefusedException refusal) {
      out.accept(Rejected.of(row.payload(), row.place(), refusal));
    }
  }

  private boolean hasModel(Sheet.Line row) {
    return !Numbers.isBlank(row.cell(columns.model))
        || values.members().get(0).columns().stream()
            .anyMatch(column -> !Numbers.isBlank(row.cell(column)));
  }

  private String seriesOf(Sheet.Line row) {
    if (columns.series.isEmpty()) {
      return loneSeries;
    }
    String name = row.cell(columns.series.get(0));
    for (int column : columns.series.subList(1, columns.series.size())) {
      name += "/" + row.cell(column);
    }
    return Limits.name(sheet.title(columns.series.get(0)), name);
  }

  /** In a workbook, empty cells at the start of a row are merged with those above them. */
  private Sheet.Line unmerged(Sheet.Line row) {
    Sheet.Line filled = row;
    if (above != null && !mergedColumns.isEmpty() && row.cell(0).isEmpty()) {
      List<String> cells = new ArrayList<>(row.cells());
      for (int column = 0; column < mergedColumns.size() && cells.get(column).isEmpty(); column++) {
        cells.set(column, above.cell(column));
      }
      filled = new Sheet.Line(row.place(), cells);
      summary.assumed("empty cells at the start of a row repeat those above");
    }
    above = filled;
    return filled;
  }
}
