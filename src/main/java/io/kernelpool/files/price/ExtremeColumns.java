package io.kernelpool.files.price;

import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Extremes;
import io.kernelpool.files.reading.FileSummary;
import io.kernelpool.files.sheet.Numbers;
import io.kernelpool.files.sheet.Sheet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a file of bars keeps one instrument's highs and lows.
 *
 * @param highs one column, or the bid's and the ask's, whose middle counts; none if there are none
 */
record ExtremeColumns(List<Integer> highs, List<Integer> lows) {
  static final ExtremeColumns NONE = new ExtremeColumns(List.of(), List.of());

  private static final String HIGH = "h|high|max|najwyzszy|hoch";
  private static final String LOW = "l|low|min|najnizszy|tief";
  private static final Pattern SIDE = Pattern.compile("bid|ask|offer|adj");

  static ExtremeColumns at(int high, int low) {
    return new ExtremeColumns(List.of(high), List.of(low));
  }

  /** Those among some columns that go with the closes: a bid's with a bid's, and so on. */
  static ExtremeColumns beside(
      List<Integer> closes, List<Integer> columns, IntFunction<String> plainName) {
    List<Integer> highs = named(HIGH, closes, columns, plainName);
    List<Integer> lows = named(LOW, closes, columns, plainName);
    return highs.size() == closes.size() && lows.size() == closes.size()
        ? new ExtremeColumns(highs, lows)
        : NONE;
  }

  private static List<Integer> named(
      String words, List<Integer> closes, List<Integer> columns, IntFunction<String> plainName) {
    Pattern pattern =
        Pattern.compile(
            "(\\d\\._)?((px|mid|bid|ask|offer|adj(usted)?)[_.]*)?("
                + words
                + ")(_?(price|bid|ask))?");
    return closes.stream()
        .flatMap(
            close ->
                columns.stream()
                    .filter(column -> pattern.matcher(plainName.apply(column)).matches())
                    .filter(
                        column ->
                            side(plainName.apply(column)).equals(side(plainName.apply(close))))
                    .limit(1))
        .toList();
  }

  private static String side(String name) {
    Matcher side = SIDE.matcher(name);
    return side.find() ? side.group() : "";
  }

  List<Integer> all() {
    return Stream.concat(highs.stream(), lows.stream()).toList();
  }

  /** Null where a row has none that can be used, which is no reason to lose its close. */
  @Nullable Extremes read(Sheet sheet, Sheet.Line row, FileSummary summary) {
    double high = mean(sheet, row, highs);
    double low = mean(sheet, row, lows);
    if (high < low) {
      summary.skipped("highs that are below their lows");
    }
    return high >= low ? new Extremes(high, low) : null;
  }

  private static double mean(Sheet sheet, Sheet.Line row, List<Integer> columns) {
    double mean = columns.isEmpty() ? Double.NaN : 0;
    try {
      for (int column : columns) {
        double price = Numbers.isBlank(row.cell(column)) ? 0 : sheet.number(row, column);
        mean += price > 0 && Double.isFinite(price) ? price / columns.size() : Double.NaN;
      }
    } catch (RefusedException notANumber) {
      return Double.NaN;
    }
    return mean;
  }
}
