package io.kernelpool.files.table;

import io.kernelpool.core.distribution.Categorical;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.Quantiles;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.text.Text;
import io.kernelpool.core.value.Value;
import io.kernelpool.files.reading.FileSummary;
import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.sheet.Numbers;
import io.kernelpool.files.sheet.Sheet;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table's cells as forecasts and outcomes. Of a yes-or-no outcome, forecasts are chances. */
final class TableValues {
  private static final Map<String, Boolean> ANSWERS =
      Map.of("true", true, "yes", true, "false", false, "no", false);
  private static final String YES = "1";
  private static final String NO = "0";

  private final Sheet sheet;
  private final TableColumns columns;
  private final ReadOptions options;
  private final List<MemberColumns.Member> members;
  private final boolean answersInWords;
  private final FileSummary summary;

  TableValues(Sheet sheet, TableColumns columns, ReadOptions options, FileSummary summary) {
    this.sheet = sheet;
    this.columns = columns;
    this.options = options;
    this.summary = summary;
    members = MemberColumns.of(sheet, columns.values, columns.predicted, options.table(), summary);

    if (columns.isLong() && members.size() > 1) {
      throw SourceException.usage(
          sheet.name(),
          "a model's forecast could be in any of "
              + FileSummary.some(members.stream().map(MemberColumns.Member::name).toList())
              + "; leave the others out with --ignore");
    }
    answersInWords =
        columns.outcome >= 0
            && columns.label < 0
            && sheet.holdsOnly(
                columns.outcome, cell -> ANSWERS.containsKey(cell.toLowerCase(Locale.ROOT)));
  }

  /** A wide table's; a long table has one, which stands for each of its models. */
  List<MemberColumns.Member> members() {
    return members;
  }

  void describe() {
    if (columns.outcome >= 0) {
      summary.role("outcome from " + sheet.title(columns.outcome));
    }
    if (columns.isLong()) {
      summary.role("members from " + sheet.title(columns.model));
      List<Integer> keys =
          Stream.of(columns.level, columns.sample, columns.label)
              .filter(each -> each >= 0)
              .toList();
      summary.role(
          keys.isEmpty()
              ? members.get(0).form() + " from " + sheet.titles(members.get(0).columns())
              : "forecasts from " + sheet.title(columns.predicted) + " by " + sheet.titles(keys));
      return;
    }
    Map<String, List<String>> byForm = new TreeMap<>();
    members.forEach(
        member ->
            byForm.computeIfAbsent(member.form(), form -> new ArrayList<>()).add(member.name()));
    byForm.forEach(
        (form, names) ->
            summary.role(
                FileSummary.some(names)
                    + " as "
                    + form
                    + (form.equals("quantiles") ? "" : " forecasts")));
  }

  /** Whether outcomes of 0 and 1 are being scored as plain numbers. */
  boolean mayBeChances(String series) {
    return columns.outcome >= 0
        && !isYesOrNo(series)
        && !members.isEmpty()
        && members.stream().allMatch(member -> member.form().equals("point"))
        && sheet.holdsOnly(columns.outcome, cell -> cell.matches("[01]([.,]0+)?"));
  }

  private boolean isYesOrNo(String series) {
    return columns.label < 0 && (answersInWords || options.perSeries().brier().test(series));
  }

  @Nullable Distribution forecast(MemberColumns.Member member, Sheet.Line row, String series) {
    Distribution stated = member.reader().read(row);
    if (stated == null || !isYesOrNo(series)) {
      return stated;
    }
    if (!member.form().equals("point")) {
      throw Reason.MISMATCH.because(
          member.name(), "a yes-or-no outcome needs one probability, not " + member.form());
    }
    int column = member.columns().get(0);
    double chance = sheet.number(row, column);
    if (!(chance >= 0 && chance <= 1)) {
      throw Reason.INVALID.because(
          sheet.title(column), "must be a probability from 0 to 1, unlike " + row.cell(column));
    }
    return Categorical.of(Map.of(YES, chance, NO, 1 - chance));
  }

  /** One model's rows for one round of a long table: its quantiles, else its draws, else a row. */
  @Nullable Distribution forecast(List<Sheet.Line> rows, String series) {
    for (int key : new int[] {columns.level, columns.sample, columns.label}) {
      List<Sheet.Line> keyed =
          key < 0
              ? List.of()
              : rows.stream()
                  .filter(row -> !isBlank(row, key) && !isBlank(row, columns.predicted))
                  .toList();
      if (!keyed.isEmpty()) {
        IntStream.range(keyed.size(), rows.size())
            .forEach(
                row -> summary.skipped("rows without a " + sheet.title(key) + " or a forecast"));
        return keyed(keyed, key);
      }
    }
    MemberColumns.Member member = members.get(0);
    for (Sheet.Line row : rows) {
      if (member.columns().stream()
          .anyMatch(column -> !row.cell(column).equals(rows.get(0).cell(column)))) {
        throw Reason.INVALID.because(
            sheet.title(member.columns().get(0)),
            "line "
                + row.place().line()
                + " gives the same model another forecast for this round; quantiles need a column"
                + " quantile_level, and draws a column sample_id");
      }
    }
    return forecast(member, rows.get(0), series);
  }

  private boolean isBlank(Sheet.Line row, int column) {
    return column == columns.label ? row.cell(column).isEmpty() : Numbers.isBlank(row.cell(column));
  }

  /** A row that is there twice counts once. */
  private Distribution keyed(List<Sheet.Line> rows, int key) {
    Map<String, Double> byKey = new LinkedHashMap<>();
    DoubleStream.Builder levels = DoubleStream.builder();
    for (Sheet.Line row : rows) {
      double value = sheet.number(row, columns.predicted);
      Double other = byKey.put(row.cell(key), value);
      if (other != null && other != value) {
        throw Reason.INVALID.because(
            sheet.title(key),
            Text.cut(row.cell(key), 60)
                + " is listed again on line "
                + row.place().line()
                + " with another value");
      }
      if (other == null && key == columns.level) {
        levels.add(sheet.number(row, key));
      }
    }
    if (key == columns.label) {
      return Categorical.of(byKey);
    }
    double[] values = byKey.values().stream().mapToDouble(Double::doubleValue).toArray();
    return key == columns.level
        ? Quantiles.of(levels.build().toArray(), values)
        : Sample.of(values);
  }

  /** A row's outcome cell, or empty if it has none yet. */
  String outcomeCell(Sheet.Line row) {
    String cell = columns.outcome < 0 ? "" : row.cell(columns.outcome);
    return Numbers.isBlank(cell) && (columns.label < 0 || !cell.equalsIgnoreCase("none"))
        ? ""
        : cell;
  }

  Value outcome(Sheet.Line row, String series) {
    String cell = row.cell(columns.outcome);
    if (columns.label >= 0) {
      return new Value.Label(cell);
    }
    if (!isYesOrNo(series)) {
      return new Value.Scalar(sheet.number(row, columns.outcome));
    }
    Boolean answer = ANSWERS.get(cell.toLowerCase(Locale.ROOT));
    double number = answer == null ? sheet.number(row, columns.outcome) : answer ? 1 : 0;
    if (number != 0 && number != 1) {
      throw Reason.INVALID.because(
          sheet.title(columns.outcome), "must be 0 or 1 for the Brier score, not " + cell);
    }
    return new Value.Label(number == 1 ? YES : NO);
  }
}
