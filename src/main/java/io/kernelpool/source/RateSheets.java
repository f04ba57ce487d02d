package io.kernelpool.source;

import io.kernelpool.distribution.RefusedException;
import java.util.List;
import java.util.stream.IntStream;

/** Reads FRED's and the ECB's tables: a column per rate, or a row per observation as in SDMX. */
final class RateSheets {
  private RateSheets() {}

  static boolean hasDates(Sheet sheet) {
    return dateColumn(sheet) >= 0;
  }

  private static int dateColumn(Sheet sheet) {
    return IntStream.range(0, sheet.header().size())
        .filter(column -> Dates.fill(sheet, column))
        .findFirst()
        .orElse(-1);
  }

  static void read(Sheet sheet, ReadOptions options, RateBook book, Remarks remarks) {
    int dateColumn = dateColumn(sheet);
    if (dateColumn < 0) {
      throw SourceException.broken(
          sheet.name(), "has no column of dates among " + sheet.columnList());
    }
    if (Dates.looksLikeDate(sheet.header().get(dateColumn))) {
      throw SourceException.broken(sheet.name(), "needs a header row that names the rates");
    }
    int observation = sheet.column("OBS_VALUE");
    int nameColumn = observation < 0 ? -1 : sheet.requireColumn("CURRENCY", "KEY", "SERIES_KEY");
    List<Integer> columns =
        observation < 0 ? sheet.numberColumns(List.of(dateColumn), remarks) : List.of(observation);
    Dates dates = Dates.inferred(sheet, options.dates(), dateColumn);
    for (Sheet.Line row : sheet.rows()) {
      long time = dates.parse(row, dateColumn).toEpochMilli();
      for (int column : columns) {
        String name = nameColumn < 0 ? sheet.header().get(column) : row.cell(nameColumn);
        if (!book.wants(name)) {
          continue;
        }
        if (Numbers.isBlank(row.cell(column))) {
          book.addBlank(name, time, row.place());
          continue;
        }
        try {
          book.add(name, time, sheet.numbers().parse(row, column, name), row.place());
        } catch (RefusedException refusal) {
          throw SourceException.broken(row.place(), refusal.getMessage());
        }
      }
    }
  }
}
