package io.kernelpool.files.price;

import io.kernelpool.core.error.RefusedException;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.sheet.Sheet;
import java.util.List;
import java.util.function.Predicate;

/** Tells bars from ticks in a file with no header, by how its numbers relate to each other. */
final class UnnamedPrices {
  /** No spread is wider, and no two instruments stay so close. */
  private static final double NEAR = 0.01;

  private final Sheet sheet;
  private final List<Integer> columns;
  private final List<double[]> rows;

  UnnamedPrices(Sheet sheet, List<Integer> numeric) {
    this.sheet = sheet;
    columns = numeric;
    rows =
        sheet.glimpse().stream()
            .map(row -> numeric.stream().mapToDouble(column -> numberOrNaN(row, column)).toArray())
            .toList();
  }

  /** A bad cell is rejected later, when its price is read. */
  private double numberOrNaN(Sheet.Line row, int column) {
    try {
      return sheet.number(row, column);
    } catch (RefusedException notANumber) {
      return Double.NaN;
    }
  }

  PriceColumns.Quoted find() {
    // Some files have a period or a type before the prices.
    for (int at = 0; at + 3 < columns.size() && at < 2; at++) {
      if (isBar(at)) {
        int low = hasHighSecondAndLowThird(at) ? at + 2 : at;
        return new PriceColumns.Quoted(
            "",
            columns.get(at + 3),
            -1,
            false,
            ExtremeColumns.at(columns.get(at + 1), columns.get(low)));
      }
    }
    if (columns.size() > 1 && near(0, 1)) {
      if (columns.size() == 2 || !near(0, 2)) {
        if (ordered(0, 1) || ordered(1, 0)) {
          return ordered(0, 1) ? quote(0, 1) : quote(1, 0);
        }
      } else if (columns.size() == 3 || !near(0, 3)) {
        // The last trade lies between the bid and the ask, before or after them.
        if (ordered(1, 0) && ordered(0, 2)) {
          return quote(1, 2);
        }
        if (ordered(0, 2) && ordered(2, 1)) {
          return quote(0, 1);
        }
      }
    } else if (columns.size() == 1 || (columns.size() == 2 && isPriceAndSize())) {
      return new PriceColumns.Quoted("", columns.get(0), -1, true);
    }
    throw SourceException.usage(
        sheet.name(),
        "has no header row, and its numbers are neither bars nor bids and asks; name its columns,"
            + " as in --columns date,open,high,low,close");
  }

  private boolean isPriceAndSize() {
    return sheet.holdsWholeNumbers(columns.get(1)) && !sheet.holdsWholeNumbers(columns.get(0));
  }

  /** The high and the low come second and third, or the low and the high first; the close last. */
  private boolean isBar(int at) {
    return hasHighSecondAndLowThird(at)
        || (near(at + 3, at, 0.5)
            && within(at + 3, at, at + 1)
            && within(at + 2, at, at + 1)
            && !within(at + 1, at + 3, at + 2));
  }

  private boolean hasHighSecondAndLowThird(int at) {
    return ordered(at + 2, at + 1)
        && near(at + 3, at, 0.5)
        && within(at + 3, at + 2, at + 1)
        && within(at, at + 2, at + 1);
  }

  private boolean within(int column, int low, int high) {
    return ordered(low, column) && ordered(column, high);
  }

  private PriceColumns.Quoted quote(int bid, int ask) {
    return new PriceColumns.Quoted("", columns.get(bid), columns.get(ask), true);
  }

  private boolean ordered(int low, int high) {
    return nearlyAll(row -> row[low] <= row[high]);
  }

  private boolean near(int one, int other) {
    return near(one, other, NEAR);
  }

  private boolean near(int one, int other, double share) {
    return nearlyAll(row -> Math.abs(row[one] - row[other]) <= share * row[one]);
  }

  private boolean nearlyAll(Predicate<double[]> test) {
    return !rows.isEmpty() && 10 * rows.stream().filter(test).count() >= 9L * rows.size();
  }
}
