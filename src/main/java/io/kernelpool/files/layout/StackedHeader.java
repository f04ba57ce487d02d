package io.kernelpool.files.layout;

import io.kernelpool.core.math.Lists;
import io.kernelpool.files.sheet.Numbers;
import io.kernelpool.files.sheet.Sheet;
import io.kernelpool.files.time.DateText;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A header of two or three rows, as pandas writes sktime's predict_quantiles and predict_interval:
 * a name, then a level, or a coverage and an end. The levels are numbers, so they pass for data.
 */
final class StackedHeader {
  private static final Pattern LEVEL = Pattern.compile("0[.,]\\d+");
  private static final Pattern END = Pattern.compile("lower|upper");

  /** Levels, ends and the index's name, and one of data. */
  private static final int MOST_ROWS = 4;

  private StackedHeader() {}

  /**
   * The sheet with one row of names such as {@code ets_q0.05}; as it was, if it has no such header.
   */
  static Sheet joined(Sheet sheet) {
    List<Sheet.Line> top = sheet.top(MOST_ROWS);
    if (top.size() < MOST_ROWS - 1
        || !sheet.hasHeader()
        || !holds(top.get(0), LEVEL)
        || top.get(top.size() - 1).cell(0).isEmpty()) {
      return sheet;
    }
    boolean intervals = holds(top.get(1), END);
    int rows = intervals ? 2 : 1;
    List<String> names = new ArrayList<>();
    String stem = "";
    for (int column = 0; column < sheet.width(); column++) {
      String own = sheet.header().get(column);
      // In a workbook, a name or a coverage is merged across its columns.
      String end = intervals ? top.get(1).cell(column) : "";
      String level =
          top.get(0)
              .cell(end.equals("upper") && top.get(0).cell(column).isEmpty() ? column - 1 : column);
      stem = own.isEmpty() && !level.isEmpty() ? stem : own;
      names.add(level.isEmpty() ? own : stem + "_" + (intervals ? end + "_" : "q") + level);
    }
    Sheet.Line index = top.get(rows);
    if (rows + 1 < top.size()
        && IntStream.range(0, sheet.width())
            .allMatch(
                column -> index.cell(column).isEmpty() || sheet.header().get(column).isEmpty())
        && index.cells().stream()
            .noneMatch(cell -> Numbers.looksNumeric(cell) || DateText.looksLikeDate(cell))) {
      IntStream.range(0, sheet.width())
          .filter(column -> !index.cell(column).isEmpty())
          .forEach(column -> names.set(column, index.cell(column)));
      rows++;
    }
    return sheet.below(rows, names);
  }

  /** Whether a row starts blank, and all that it has matches. */
  private static boolean holds(Sheet.Line row, Pattern form) {
    List<String> filled = Lists.filter(row.cells(), cell -> !cell.isEmpty());
    return row.cell(0).isEmpty()
        && !filled.isEmpty()
        && filled.stream().allMatch(form.asMatchPredicate());
  }
}
