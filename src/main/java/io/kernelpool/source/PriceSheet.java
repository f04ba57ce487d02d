package io.kernelpool.source;

import static java.util.Objects.requireNonNullElse;

import io.kernelpool.distribution.Reason;
import io.kernelpool.distribution.RefusedException;
import io.kernelpool.event.Text;
import io.kernelpool.event.Tick;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Reads prices: a vendor's bars or ticks, a column per rate as FRED's, or a row per rate as SDMX.
 */
final class PriceSheet {
  /** A step of the log price that looks more like another instrument than a move. */
  private static final double JUMP = 0.2;

  private final Sheet sheet;
  private final ReadOptions options;
  private final RateBook book;
  private final Remarks remarks;
  private final Account account;
  private final TimeColumn times;
  private final List<Integer> timeColumns;
  private final int symbol;
  private final PriceColumns columns;
  private final boolean intraday;
  private final boolean newestFirst;
  private final List<Integer> texts;
  private final Map<String, Latest> latest = new HashMap<>();
  private @Nullable String fileSeries;

  /** A column that is a series of its own name, where any bad cell stops the reading. */
  private record Rate(int column, String name) {}

  /** What a series' next row is read in the light of. */
  private static final class Latest {
    private final ZoneId zone;
    private @Nullable Long time;
    private double bid = Double.NaN;
    private double ask = Double.NaN;
    private double rate = Double.NaN;
    private Sheet.@Nullable Line row;

    Latest(ZoneId zone) {
      this.zone = zone;
    }
  }

  private PriceSheet(Sheet sheet, ReadOptions options, RateBook book, Remarks remarks) {
    this.sheet = sheet;
    this.options = options;
    this.book = book;
    this.remarks = remarks;
    account = new Account();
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
    newestFirst = times.falls();
    texts =
        sheet.columns(
            column ->
                !others.contains(column)
                    && !columns.numeric().contains(column)
                    && !sheet.isRowIndex(column)
                    && !TimeColumn.fills(sheet, column));
  }

  static boolean hasDates(Sheet sheet) {
    return !sheet.columns(column -> TimeColumn.fills(sheet, column)).isEmpty();
  }

  /** The first with dates, unless it has only the days of a column of full times. */
  private int dateColumn() {
    if (options.table().target() != null) {
      return sheet.flagged("--target", options.table().target());
    }
    List<Integer> dated = sheet.columns(column -> TimeColumn.fills(sheet, column));
    if (dated.isEmpty()) {
      throw SourceException.broken(
          sheet.name(), "has no column of dates among " + sheet.columnList());
    }
    int first = dated.get(0);
    int stamp = sheet.column("timestamp", "datetime", "time");
    IntPredicate bare = column -> new TimeColumn(sheet, column, -1, options).holdsBareDates();
    return dated.contains(stamp) && stamp != first && bare.test(first) && !bare.test(stamp)
        ? stamp
        : first;
  }

  static void read(Sheet sheet, ReadOptions options, RateBook book, Remarks remarks) {
    new PriceSheet(sheet, options, book, remarks).read();
  }

  private void read() {
    int observation = sheet.column("OBS_VALUE");
    if (observation >= 0) {
      sheet.forEach(row -> readRate(row, new Rate(observation, row.cell(symbol))));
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
                rate.name,
                symbol >= 0 ? row.cell(symbol) : columns.ticker(rate.column),
                row.place());
            readRate(row, rate);
          }
          for (PriceColumns.Quoted quoted : instruments) {
            readInstrument(row, quoted);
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
          .filter(rate -> columns.isGeneric(rate.column))
          .forEach(rate -> book.doubt(rate.name));
      tell("rates", used, "a series in each of " + sheet.titles(used));
      return;
    }
    PriceColumns.Quoted first = instruments.get(0);
    instruments.forEach(quoted -> used.addAll(List.of(quoted.price(), quoted.ask())));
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
                ? title(first.price())
                : "the middle of " + title(first.price()) + " and " + title(first.ask())));
  }

  private String title(int column) {
    return columns.name(column).isEmpty() ? sheet.title(column) : columns.name(column);
  }

  private void tell(String kind, List<Integer> used, String roles) {
    Set<ZoneId> zones = latest.values().stream().map(each -> each.zone).collect(Collectors.toSet());
    account.role(
        "time from "
            + times.describe()
            + (intraday && !times.namesZones() && zones.size() == 1
                ? ", in " + zones.iterator().next().normalized().getId().replaceFirst("^Z$", "UTC")
                : ""));
    account.role(roles);
    List<String> unused =
        sheet
            .columns(
                column ->
                    !used.contains(column) && !timeColumns.contains(column) && column != symbol)
            .stream()
            .filter(column -> !sheet.filled(column).isEmpty())
            .map(this::title)
            .distinct()
            .toList();
    if (!unused.isEmpty()) {
      account.role("skipped " + Account.some(unused));
    }
    account.tell(sheet.name(), kind, remarks);
  }

  private void readRate(Sheet.Line row, Rate rate) {
    if (!book.wants(rate.name)) {
      return;
    }
    try {
      Latest state = latest(rate.name);
      long time = time(row, state, false);
      if (Numbers.isBlank(row.cell(rate.column))) {
        book.addBlank(rate.name, time, row.place());
        return;
      }
      double price = sheet.numbers().parse(row, rate.column, rate.name);
      requireOneInstrument(row, price, state);
      book.add(rate.name, time, price, row.place());
      account.price(rate.name);
    } catch (RefusedException refusal) {
      throw SourceException.broken(row.place(), refusal.getMessage());
    }
  }

  /** A bad price is rejected, and the rest of the file is used. */
  private void readInstrument(Sheet.Line row, PriceColumns.Quoted quoted) {
    String name =
        symbol >= 0 ? row.cell(symbol) : quoted.ticker().isEmpty() ? fileSeries() : quoted.ticker();
    if (!book.wants(name)) {
      return;
    }
    try {
      Latest state = latest(name);
      boolean ticks = quoted.ticks() && intraday;
      long time = time(row, state, ticks);
      double price =
          quoted.ask() < 0 ? price(row, quoted.price()) : middle(row, quoted, state, ticks);
      if (!Double.isNaN(price)) {
        requireOneInstrument(row, price, state);
        book.add(new Tick(name, time, price, false, row.place()), ticks, newestFirst);
        account.price(name);
      } else if (ticks) {
        account.skipped("rows without a price");
      } else {
        book.addBlank(name, time, row.place());
      }
    } catch (RefusedException refusal) {
      remarks.rejected(Sheet.rejected(name, null, null, List.of(row), refusal));
    }
  }

  private String fileSeries() {
    if (fileSeries == null) {
      String given = options.prices().instrument();
      fileSeries = given != null ? given : sheet.fileName().replaceFirst("(?<=.)\\..*", "");
      if (given == null) {
        book.doubt(fileSeries);
      }
    }
    return fileSeries;
  }

  private Latest latest(String name) {
    return latest.computeIfAbsent(name, key -> new Latest(options.perSeries().zone().apply(key)));
  }

  /** NaN for a blank. */
  private double price(Sheet.Line row, int column) {
    if (Numbers.isBlank(row.cell(column))) {
      return Double.NaN;
    }
    double price = sheet.numbers().parse(row, column, title(column));
    if (!(price > 0 && Double.isFinite(price))) {
      throw Reason.INVALID.because(
          title(column), "must be a positive number, not " + row.cell(column));
    }
    return price;
  }

  /** MetaTrader leaves out the side that did not change. */
  private double middle(Sheet.Line row, PriceColumns.Quoted quoted, Latest state, boolean ticks) {
    double bid = price(row, quoted.price());
    double ask = price(row, quoted.ask());
    if (ticks && !newestFirst && Double.isNaN(bid) != Double.isNaN(ask)) {
      bid = Double.isNaN(bid) ? state.bid : bid;
      ask = Double.isNaN(ask) ? state.ask : ask;
    }
    double middle =
        Double.isNaN(bid + ask)
            ? Double.NaN
            : Tick.ofQuote("quote", 0, bid, ask, row.place()).rate();
    state.bid = Double.isNaN(bid) ? state.bid : bid;
    state.ask = Double.isNaN(ask) ? state.ask : ask;
    return middle;
  }

  /** Of the hour that autumn repeats, a row is in the half that keeps the file in order. */
  private long time(Sheet.Line row, Latest state, boolean ticks) {
    TimeColumn.Stamp stamp = times.read(row);
    ZoneId zone = requireNonNullElse(stamp.zone(), state.zone);
    long time = stamp.in(zone).toEpochMilli();
    ZoneOffsetTransition change =
        zone instanceof ZoneOffset ? null : zone.getRules().getTransition(stamp.local());
    if (change != null && change.isGap() && intraday) {
      throw Reason.INVALID.because(
          "at",
          stamp.local()
              + " never happened in "
              + zone
              + ", where clocks went forward; is --zone right?");
    }
    if (change != null && change.isOverlap()) {
      long second = time - change.getDuration().toMillis();
      long least = ticks ? 0 : 1;
      Long before = state.time;
      boolean inSecond =
          newestFirst
              ? before == null || before - second >= least
              : before != null && time - before < least;
      time = inSecond ? second : time;
    }
    state.time = time;
    return time;
  }

  /** Refuses a price that jumps just where a column of text changes. */
  private void requireOneInstrument(Sheet.Line row, double price, Latest state) {
    Sheet.Line before = state.row;
    if (before != null
        && symbol < 0
        && options.prices().instrument() == null
        && Math.abs(Math.log(price / state.rate)) > JUMP) {
      for (int column : texts) {
        if (!row.cell(column).equals(before.cell(column))
            && !row.cell(column).isEmpty()
            && !before.cell(column).isEmpty()) {
          throw SourceException.usage(
              row.place(),
              "the price jumps where "
                  + sheet.title(column)
                  + " changes from "
                  + Text.cut(before.cell(column), 60)
                  + " to "
                  + Text.cut(row.cell(column), 60)
                  + "; if that column names the instrument give it with --series, or else with"
                  + " --ignore");
        }
      }
    }
    state.row = row;
    state.rate = price;
  }
}
