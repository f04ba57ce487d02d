package io.kernelpool.files.price;

import io.kernelpool.core.error.RefusedException;
import io.kernelpool.files.reading.ReadingListener;
import io.kernelpool.files.sheet.Numbers;
import io.kernelpool.files.sheet.Sheet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * Tells of a close that jumps where the adjusted close beside it does not, once for each series.
 */
final class SplitWatch {
  /** A step in the log of their ratio that no dividend explains. */
  private static final double SPLIT = 0.15;

  private final Sheet sheet;
  private final PriceColumns columns;
  private final ReadingListener listener;
  private final Map<PriceColumns.Quoted, Integer> adjustedColumns = new HashMap<>();
  private final Map<String, Double> lastRatios = new HashMap<>();
  private final Set<String> told = new HashSet<>();

  SplitWatch(Sheet sheet, PriceColumns columns, ReadingListener listener) {
    this.sheet = sheet;
    this.columns = columns;
    this.listener = listener;
  }

  void note(Sheet.Line row, PriceColumns.Quoted quoted, String series, double price) {
    int adjusted = adjustedColumns.computeIfAbsent(quoted, columns::adjustedBeside);
    double ratio = adjusted < 0 ? Double.NaN : Math.log(price / numberIn(row, adjusted));
    Double last = Double.isFinite(ratio) ? lastRatios.put(series, ratio) : null;
    if (last != null && Math.abs(ratio - last) > SPLIT && told.add(series)) {
      listener.notice(
          String.format(
              Locale.ROOT,
              "%s: the %s of %s jumps by a factor of %.3g where %s does not, as at a split; to use"
                  + " that column, give --only %s, or --ignore %s to keep the series' names",
              row.place(),
              columns.title(quoted.price()),
              series,
              Math.exp(Math.abs(ratio - last)),
              columns.title(adjusted),
              asArgument(columns.title(adjusted)),
              asArgument(sheet.title(quoted.price()))));
    }
  }

  /** A column that is not used may hold anything. */
  private double numberIn(Sheet.Line row, int column) {
    try {
      return Numbers.isBlank(row.cell(column))
          ? Double.NaN
          : sheet.numbers().parse(row, column, columns.title(column));
    } catch (RefusedException notANumber) {
      return Double.NaN;
    }
  }

  private static String asArgument(String name) {
    return name.contains(" ") ? "'" + name + "'" : name;
  }
}
