package io.kernelpool.files.price;

import static java.util.Objects.requireNonNullElse;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Extremes;
import io.kernelpool.core.input.Quote;
import io.kernelpool.core.input.Tick;
import io.kernelpool.core.text.Text;
import io.kernelpool.files.reading.FileSummary;
import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.reading.ReadingListener;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.sheet.Numbers;
import io.kernelpool.files.sheet.Sheet;
import io.kernelpool.files.time.TimeColumn;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads a sheet's rows into a {@link PriceBook}, each in the light of its series' last row. */
final class PriceRows {
  /** A step of the log price that looks more like another instrument than a move. */
  private static final double JUMP = 0.2;

  private final Sheet sheet;
  private final TimeColumn times;
  private final int symbol;
  private final PriceColumns columns;
  private final List<Integer> texts;
  private final ReadOptions options;
  private final PriceBook book;
  private final FileSummary summary;
  private final ReadingListener listener;
  private final SplitWatch splits;
  private final boolean intraday;
  private final boolean newestFirst;
  private final Map<String, Latest> latest = new HashMap<>();
  private @Nullable String fileSeries;

  /**
   * What the columns hold. {@code symbol} names the series, or is -1; {@code texts} have no role.
   */
  record Roles(TimeColumn times, int symbol, PriceColumns columns, List<Integer> texts) {}

  /** A column that is a series of its own name, where any bad cell stops the reading. */
  record Rate(int column, String name) {}

  private static final class Latest {
    private final ZoneId zone;
    private final boolean screened;
    private @Nullable Long time;
    private double bid = Double.NaN;
    private double ask = Double.NaN;
    private double rate = Double.NaN;
    private Sheet.@Nullable Line row;

    Latest(ZoneId zone, boolean screened) {
      this.zone = zone;
      this.screened = screened;
    }
  }

  PriceRows(
      Sheet sheet,
      Roles roles,
      ReadOptions options,
      PriceBook book,
      FileSummary summary,
      ReadingListener listener) {
    this.sheet = sheet;
    this.options = options;
    this.book = book;
    this.summary = summary;
    this.listener = listener;
    times = roles.times;
    symbol = roles.symbol;
    columns = roles.columns;
    texts = roles.texts;
    splits = new SplitWatch(sheet, columns, listener);
    intraday = !times.holdsBareDates();
    newestFirst = times.falls();
  }

  /** The zones of the series read so far. */
  Set<ZoneId> zones() {
    return latest.values().stream().map(each -> each.zone).collect(Collectors.toSet());
  }

  void readRate(Sheet.Line row, Rate rate) {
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
      summary.price(rate.name);
    } catch (RefusedException refusal) {
      throw SourceException.broken(row.place(), refusal.getMessage());
    }
  }

  /** A bad price is rejected, and the rest of the file is used. */
  void readInstrument(Sheet.Line row, PriceColumns.Quoted quoted) {
    String name =
        symbol >= 0 ? row.cell(symbol) : quoted.ticker().isEmpty() ? fileSeries() : quoted.ticker();
    if (!book.wants(name)) {
      return;
    }
    try {
      Latest state = latest(name);
      boolean ticks = quoted.ticks() && intraday;
      long time = time(row, state, ticks);
      Quote quote = quoted.ask() < 0 ? null : quote(row, quoted, state, ticks);
      double price =
          quoted.ask() < 0
              ? price(row, quoted.price())
              : quote == null ? Double.NaN : quote.middle();
      if (!Double.isNaN(price)) {
        requireOneInstrument(row, price, state);
        Extremes extremes = quoted.extremes().read(sheet, row, summary);
        book.add(
            new Tick(name, time, price, quote, extremes, false, row.place(), null),
            ticks,
            newestFirst);
        splits.note(row, quoted, name, price);
        summary.price(name);
      } else if (ticks) {
        summary.skipped("rows without a price");
      } else {
        book.addBlank(name, time, row.place());
      }
    } catch (RefusedException refusal) {
      listener.rejected(Sheet.rejected(name, null, null, List.of(row), refusal));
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
    return latest.computeIfAbsent(
        name,
        key ->
            new Latest(
                options.perSeries().zone().apply(key), options.perSeries().screened().test(key)));
  }

  /** NaN for a blank. */
  private double price(Sheet.Line row, int column) {
    if (Numbers.isBlank(row.cell(column))) {
      return Double.NaN;
    }
    double price = sheet.numbers().parse(row, column, columns.title(column));
    if (!(price > 0 && Double.isFinite(price))) {
      throw Reason.INVALID.because(
          columns.title(column), "must be a positive number, not " + row.cell(column));
    }
    return price;
  }

  /** Null for a blank. MetaTrader leaves out the side that did not change. */
  private @Nullable Quote quote(
      Sheet.Line row, PriceColumns.Quoted quoted, Latest state, boolean ticks) {
    double bid = price(row, quoted.price());
    double ask = price(row, quoted.ask());
    if (ticks && !newestFirst && Double.isNaN(bid) != Double.isNaN(ask)) {
      bid = Double.isNaN(bid) ? state.bid : bid;
      ask = Double.isNaN(ask) ? state.ask : ask;
    }
    Quote quote = Double.isNaN(bid + ask) ? null : new Quote(bid, ask);
    if (quote != null && quote.isCrossed() && !state.screened) {
      throw quote.crossing("");
    }
    state.bid = Double.isNaN(bid) ? state.bid : bid;
    state.ask = Double.isNaN(ask) ? state.ask : ask;
    return quote;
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
