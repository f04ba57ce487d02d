package io.kernelpool.files.table;

import static io.kernelpool.files.table.Stated.ABSENT;
import static java.util.Objects.requireNonNullElse;

import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Limits;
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
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads a wide or a long table of forecasts. Its rows may come in any order, so they are first
 * sorted by series, target and round; {@link TargetRows} then reads what they state.
 */
public final class ForecastTable {

  // The places of a row's keys.
  static final int SERIES = 0;
  static final int TARGET = 1;
  static final int ISSUE = 2;
  static final int HORIZON = 3;
  static final int MODEL = 4;

  private final Sheet sheet;
  private final ReadOptions options;
  private final FileSummary summary;
  private final ReadingListener listener;
  private final @Nullable String outcome;
  private final TableColumns columns;
  private final TableTimes times;
  private final TableValues values;
  private final String loneSeries;
  private final Numbered<String> series = new Numbered<>();
  private final Numbered<String> models = new Numbered<>();
  private final List<Integer> mergedColumns;
  private Sheet.@Nullable Line above;
  private long rowsRead;

  /** What is known of a table before its rows are read. {@code horizon} is the flag's. */
  record Plan(
      int number,
      TableColumns columns,
      TableTimes times,
      TableValues values,
      @Nullable Integer horizon,
      FileSummary summary,
      ReadingListener listener) {}

  /**
   * {@code among} says that there are other files, which may have the outcomes or the forecasts.
   */
  public ForecastTable(Sheet sheet, ReadOptions options, boolean among, ReadingListener listener) {
    this.sheet = sheet;
    this.options = options;
    this.listener = listener;
    summary = new FileSummary();
    columns = new TableColumns(sheet, options, among, summary);
    times = new TableTimes(sheet, columns, options, summary);
    values = new TableValues(sheet, columns, options, summary);
    if (values.members().isEmpty() && !(among && columns.outcome >= 0)) {
      throw SourceException.broken(
          sheet.name(), "has no column of forecasts among " + sheet.columnList());
    }
    String flag = options.table().outcome();
    outcome =
        columns.outcome < 0
            ? null
            : flag != null && sheet.column(flag) >= 0 ? flag : sheet.title(columns.outcome);
    loneSeries =
        (among ? TableFacts.stem(sheet.name()) + "/" : "") + requireNonNullElse(outcome, "y");
    mergedColumns = sheet.heading().merges() ? columns.leadingKeys() : List.of();
    if (columns.horizon >= 0 && options.table().horizon() != null) {
      throw SourceException.usage(
          sheet.name(),
          "has horizons in its column "
              + sheet.title(columns.horizon)
              + "; drop --horizon, or leave the column out with --ignore");
    }
  }

  /** Passes on what the rows state, under the table's number. Call it once. */
  public TableFacts read(int number, Consumer<Stated> out) {
    Plan plan =
        new Plan(number, columns, times, values, options.table().horizon(), summary, listener);
    Set<String> members = new TreeSet<>();
    try (Sorter<KeyedRow> sorter = KeyedRow.sorter(Sorter.BUDGET)) {
      if (times.inRowOrder()) {
        sortByFirstAppearance(sorter);
      } else {
        sheet.forEach(row -> add(row, sorter));
      }
      long done = 0;
      TargetRows target = null;
      for (Merged<KeyedRow> rows = sorter.sorted(); rows.hasNext(); ) {
        KeyedRow first = rows.next();
        List<Sheet.Line> group = first.withItsLike(rows, sheet);
        if (target == null) {
          target =
              new TargetRows(
                  plan, series.get((int) first.keys()[SERIES]), first.keys()[TARGET], group.get(0));
        }
        Stated stated = target.read(first.keys(), group);
        members.addAll(stated.forecasts().keySet());
        out.accept(stated);
        done += group.size();
        listener.progress("Grouping", done, sorter.size());
        target = first.continuesIn(rows, TARGET + 1) ? target : null;
      }
    }
    describe();
    if (!series.values().isEmpty() && values.mayBeChances(series.get(0))) {
      listener.notice(
          sheet.name()
              + ": the outcomes are 0 or 1; if the forecasts are probabilities, give --score"
              + " brier");
    }
    boolean forecasts = !values.members().isEmpty();
    return new TableFacts(
        sheet.name(),
        columns.isLong() ? "a long table" : forecasts ? "a wide table" : "a table of outcomes",
        outcome,
        columns.series.isEmpty() ? Set.of("") : new LinkedHashSet<>(series.values()),
        members,
        !columns.isLong() && values.members().size() == 1 && values.members().get(0).isNameless(),
        forecasts,
        times.targets(),
        plan.horizon,
        rowsRead,
        summary);
  }

  private void describe() {
    if (!columns.series.isEmpty()) {
      summary.role("series from " + sheet.titles(columns.series));
    }
    times.describe(summary);
    if (columns.horizon >= 0) {
      summary.role("horizon from " + sheet.title(columns.horizon));
    } else if (!values.members().isEmpty()) {
      Integer flag = options.table().horizon();
      summary.role(
          times.hasIssues() && flag == null
              ? "horizon in steps of the targets"
              : "horizon " + requireNonNullElse(flag, 1));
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
      listener.rejected(Rejected.of(row.payload(), row.place(), refusal));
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
