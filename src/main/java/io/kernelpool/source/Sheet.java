package io.kernelpool.source;

import io.kernelpool.event.Origin;
import io.kernelpool.event.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A table with named columns. Cells are trimmed, and every row is as wide as the header.
 *
 * @param numbers how this table writes numbers
 */
record Sheet(String name, List<String> header, List<Line> rows, Numbers numbers) {
  /** One row, and its line in the file. */
  record Line(Origin.Line place, List<String> cells) {
    String cell(int column) {
      return cells.get(column);
    }
  }

  /** The first column with one of the names, whatever its case and spacing; else -1. */
  int column(String... names) {
    for (String wanted : names) {
      int exact = header.indexOf(wanted);
      if (exact >= 0) {
        return exact;
      }
      for (int column = 0; column < header.size(); column++) {
        if (plain(header.get(column)).equals(plain(wanted))) {
          return column;
        }
      }
    }
    return -1;
  }

  int requireColumn(String... names) {
    int column = column(names);
    if (column < 0) {
      throw SourceException.broken(
          name, "has no column named " + names[0] + ", only " + columnList());
    }
    return column;
  }

  /** The table with one more column, the same in every row. */
  Sheet withColumn(String column, String value) {
    List<Line> wider =
        rows.stream()
            .map(
                row ->
                    new Line(
                        row.place, Stream.concat(row.cells.stream(), Stream.of(value)).toList()))
            .toList();
    return new Sheet(
        name, Stream.concat(header.stream(), Stream.of(column)).toList(), wider, numbers);
  }

  String columnList() {
    return Text.cut(String.join(", ", header), 200);
  }

  static String plain(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[\\s_-]+", "_");
  }

  Stream<String> cells(int column) {
    return rows.stream().map(row -> row.cell(column));
  }

  /** The other columns that hold numbers. Each must have a name of its own, and one must exist. */
  List<Integer> numberColumns(List<Integer> except, Remarks remarks) {
    Map<String, Integer> columns = new LinkedHashMap<>();
    for (int column = 0; column < header.size(); column++) {
      String heading = header.get(column);
      if (except.contains(column)) {
        continue;
      }
      if (cells(column).noneMatch(Numbers::looksNumeric)) {
        if (!heading.isEmpty()) {
          remarks.notice(name + ": column " + heading + " holds no numbers and was skipped");
        }
      } else if (heading.isEmpty() || columns.put(heading, column) != null) {
        throw SourceException.broken(
            name,
            "column " + (column + 1) + " needs a name of its own in the header: " + columnList());
      }
    }
    if (columns.isEmpty()) {
      throw SourceException.broken(
          name, "has no column of rates or forecasts among " + columnList());
    }
    return List.copyOf(columns.values());
  }
}
