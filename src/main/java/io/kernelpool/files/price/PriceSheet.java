package io.kernelpool.files.price;

import io.kernelpool.core.math.Lists;
import io.kernelpool.files.price.PriceRows.Rate;
import io.kernelpool.files.reading.FileSummary;
import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.reading.ReadingListener;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.sheet.Sheet;
import io.kernelpool.files.time.TimeColumn;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;

/**
 * Finds the prices in a sheet: a vendor's bars or ticks, a column per rate as FRED's, or a row per
 * rate as SDMX.
 */
public final class PriceSheet {
  private final Sheet sheet;
  private final ReadOptions options;
  private final PriceBook book;
  private final ReadingListener listener;
  private final FileSummary summary;
  private final TimeColumn times;
  private final List<Integer> timeColumns;
  private final int symbol;
  private final PriceColumns columns;
  private final boolean intraday;
  private final PriceRows rows;

  private PriceSheet(Sheet sheet, ReadOptions options, PriceBook book, ReadingListener listener) {
    this.sheet = sheet;
    this.options = options;
    this.book = book;
    this.listener = listener;
    summary = new FileSummary();
    int date = dateColumn();
    int clock = TimeColumn.clockBeside(sheet, date, options);
    timeColumns = clock < 0 ? List.of(date) : List.of(date, clock);
    times = new TimeColumn(sheet, date, clock, options);
    symbol =
        sheet.column("OBS_VALUE") >= 0
            ? sheet.requireColumn("CURRENCY", "KEY", "SERIES_KEY")
            : PriceColumns.symbol(sheet, options, timeColumns);
    List<Integer> others = new ArrayList<>(timeColumns);
    others.add(symbol);
    columns = new PriceColumns(sheet, others);
    intraday = !times.holdsBareDates();
    List<Integer> texts =
        sheet.columns(
            column ->
                !others.contains(column)
                    && !columns.numeric().contains(column)
                    && !sheet.isRowIndex(column)
                    && !TimeColumn.fills(sheet, column));
    rows =
        new PriceRows(
            sheet,
            new PriceRows.Roles(times, symbol, columns, texts),
            options,
            book,
            summary,
            listener);
  }

  public static boolean hasDates(Sheet sheet) {
    return !sheet.columns(column -> TimeColumn.fills(sheet, column)).isEmpty();
  }

  /** Whether its columns' names say that they hold prices, as a bar's or a quote's do. */
  public static boolean namesPrices(Sheet sheet) {
    return !sheet.hasHeader() || sheet.header().stream().anyMatch(PriceColumns::isOfPrices);
  }

  /** The first with dates, unless it has only the days of a column of full times. */
  private int dateColumn() {
    if (options.table().target() != null) {
      return sheet.flagged("--target", options.table().target());
    }
    List<Integer> dated = sheet.columns(column -> TimeColumn.fills(sheet, column));
    if (dated.isEmpty()) {
      throw SourceException.broken(
          sheet.name(),
          "has no column of dates among " + sheet.columnList() + "; name it with --target");
    }
    int first = dated.get(0);
    int stamp = sheet.column("timestamp", "datetime", "time");
    IntPredicate bare = column -> new TimeColumn(sheet, column, -1, options).holdsBareDates();
    return dated.contains(stamp) && stamp != first && bare.test(first) && !bare.test(stamp)
        ? stamp
        : first;
  }

  public static void read(
      Sheet sheet, ReadOptions options, PriceBook book, ReadingListener listener) {
    new PriceSheet(sheet, options, book, listener).read();
  }

  private void read() {
    int observation = sheet.column("OBS_VALUE");
    if (observation >= 0) {
      sheet.forEach(row -> rows.readRate(row, new Rate(observation, row.cell(symbol))));
      tell("rates", List.of(observation), "series from " + sheet.title(symbol));
      return;
    }
    List<Rate> picked =
        columns.numeric().stream()
            .filter(
                column -> !columns.name(column).isEmpty() && book.isPicked(columns.name(column)))
            .map(column -> new Rate(column, columns.name(column)))
            .toList();
    boolean allPicked = !picked.isEmpty() && picked.size() >= options.prices().only().size();
    boolean marked =
        symbol >= 0 || options.prices().instrument() != null || !times.isOneColumnOfText();
    List<PriceColumns.Quoted> instruments =
        allPicked ? List.of() : columns.instruments(marked && (symbol >= 0 || isLonePrice()));
    List<Rate> rates =
        instruments.isEmpty() && options.prices().only().isEmpty() ? allRates() : picked;
    sheet.forEach(
        row -> {
          for (Rate rate : rates) {
            book.claim(
                rate.name(),
                symbol >= 0 ? row.cell(symbol) : columns.ticker(rate.column()),
                row.place());
            rows.readRate(row, rate);
          }
          for (PriceColumns.Quoted quoted : instruments) {
            rows.readInstrument(row, quoted);
          }
        });
    describe(rates, instruments);
  }

  private boolean isLonePrice() {
    return columns.numeric().size() == 1
        && (options.prices().instrument() != null || columns.isGeneric(columns.numeric().get(0)));
  }

  private List<Rate> allRates() {
    List<Integer> priced =
        columns.numeric().stream().filter(column -> !columns.isSize(column)).toList();
    sheet.requireOwnNames(priced);
    if (priced.isEmpty()) {
      throw SourceException.broken(
          sheet.name(), "has no column of rates or forecasts among " + sheet.columnList());
    }
    return priced.stream().map(column -> new Rate(column, sheet.header().get(column))).toList();
  }

  private void describe(List<Rate> rates, List<PriceColumns.Quoted> instruments) {
    List<Integer> used = new ArrayList<>(rates.stream().map(Rate::column).toList());
    if (instruments.isEmpty()) {
      rates.stream()
          .filter(rate -> columns.isGeneric(rate.column()))
          .forEach(rate -> book.doubt(rate.name()));
      tell("rates", used, "a series in each of " + sheet.titles(used));
      return;
    }
    PriceColumns.Quoted first = instruments.get(0);
    instruments.forEach(quoted -> used.addAll(List.of(quoted.price(), quoted.ask())));
    instruments.forEach(quoted -> used.addAll(quoted.extremes().all()));
    String naming =
        symbol >= 0
            ? "series from " + sheet.title(symbol)
            : first.ticker().isEmpty() ? "one series" : "series from the header's tickers";
    tell(
        first.ticks() && intraday ? "ticks" : "bars",
        used,
        naming
            + "; price from "
            + (first.ask() < 0
                ? columns.title(first.price())
                : "the middle of "
                    + columns.title(first.price())
                    + " and "
                    + columns.title(first.ask()))
            + (first.extremes().highs().isEmpty()
                ? ""
                : "; highs and lows from "
                    + String.join(", ", Lists.map(first.extremes().all(), columns::title))));
  }

  private void tell(String kind, List<Integer> used, String roles) {
    Set<ZoneId> zones = rows.zones();
    summary.role(
        "time from "
            + times.describe()
            + (intraday && !times.namesZones() && zones.size() == 1
                ? ", in " + zones.iterator().next().normalized().getId().replaceFirst("^Z$", "UTC")
                : ""));
    summary.role(roles);
    List<String> unused =
        sheet
            .columns(
                column ->
                    !used.contains(column) && !timeColumns.contains(column) && column != symbol)
            .stream()
            .filter(column -> !sheet.filled(column).isEmpty())
            .map(columns::title)
            .distinct()
            .toList();
    if (!unused.isEmpty()) {
      summary.role("skipped " + FileSummary.some(unused));
    }
    summary.tell(sheet.name(), kind, listener);
  }
}
