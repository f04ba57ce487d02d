package io.kernelpool.files.price;

import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.sheet.Sheet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where a file of bars or ticks keeps its prices, by its vendor's names or by its numbers. */
final class PriceColumns {
  private static final String[] SYMBOLS = {
    "symbol", "ticker", "instrument", "pair", "currency_pair", "currencypair", "ric", "sym", "tic"
  };

  /** These may as well describe a single instrument, as a column of its currency does. */
  private static final String[] LIKELY_SYMBOLS = {
    "series", "name", "code", "currency", "ccy", "stock"
  };

  private static final Pattern TUPLE = Pattern.compile("\\(['\"](.*)['\"], ['\"](.*)['\"]\\)");
  private static final Pattern TICKER_LAST = Pattern.compile("(?i)(adj[ _]close|[a-z]+)[_ .](.+)");
  private static final Pattern TICKER_FIRST =
      Pattern.compile("(?i)(.+?)[_ .](adj[ _]close|[a-z]+)");
  private static final Pattern TICKER_ROW =
      Pattern.compile("|tickers?|symbols?|names?|instruments?");

  private static final Pattern UNIT =
      Pattern.compile("[(\\[].*|[^\\p{Lu}\\d]*|USD|EUR|GBP|JPY|CHF|CAD|AUD|CNY");

  private final Sheet sheet;
  private final List<Integer> numeric;

  /** Each column's name without its ticker, and that ticker; either may be empty. */
  private final String[] names;

  private final String[] tickers;

  /** What vendors call each part of a bar. */
  private enum Field {
    CLOSE(
        "close|closing|close_?price|closing_price|close/last|px_last|last_close|schluss(kurs)?|zamkniecie|cierre|dernier|mid[_.]?c(lose)?"),
    BID_CLOSE("bid[_.]?c(lose)?|close_?bid"),
    ASK_CLOSE("(ask|offer)[_.]?c(lose)?|close_?ask"),
    BID("(best_?|px_|rate_?)?bid(_?(price|px|rate))?"),
    ASK("(best_?|px_|rate_?)?(ask|offer)(_?(price|px|rate))?"),
    PRICE("price|last(_?price)?|mid(_?price)?|rate|settle"),
    ADJUSTED("adj(usted)?[._]*(close)?"),
    RANGE(
        "(px_)?(open|high|low)(_?price)?|(mid|bid|ask)[_.][ohl]|max|min|otwarcie|najwyzszy|najnizszy|erster|eröffnung|hoch|tief"),
    SIZE(
        "(tick|real|bid|ask|quote|base)?_?(vol\\.?|volume|volumen|size)(_.*)?|wolumen|qty|quantity|amount|spread|openint"),
    OTHER(".*");

    private final Pattern names;

    Field(String names) {
      this.names = Pattern.compile("(\\d\\._)?(" + names + ")", Pattern.DOTALL);
    }

    static Field of(String name) {
      String plain = Sheet.plain(name);
      return Arrays.stream(values())
          .filter(field -> field.names.matcher(plain).matches())
          .findFirst()
          .orElseThrow();
    }
  }

  /**
   * One instrument's price: a column, or the middle of two.
   *
   * @param ticker empty unless the header names it
   * @param ask -1 unless {@code price} is the bid
   * @param ticks whether rows may share a time
   */
  record Quoted(String ticker, int price, int ask, boolean ticks, ExtremeColumns extremes) {
    Quoted(String ticker, int price, int ask, boolean ticks) {
      this(ticker, price, ask, ticks, ExtremeColumns.NONE);
    }
  }

  /**
   * The column that has an instrument's close adjusted for splits, where that is not its price;
   * else -1.
   */
  int adjustedBeside(Quoted quoted) {
    return numeric.stream()
        .filter(
            column ->
                column != quoted.price
                    && field(column) == Field.ADJUSTED
                    && tickers[column].equals(tickers[quoted.price]))
        .findFirst()
        .orElse(-1);
  }

  /** {@code others} are the columns of times and symbols. */
  PriceColumns(Sheet sheet, List<Integer> others) {
    this.sheet = sheet;
    numeric =
        sheet.columns(
            column ->
                !others.contains(column) && !isRowIndex(column) && sheet.holdsNumbers(column));
    names = sheet.header().toArray(String[]::new);
    tickers = new String[names.length];
    Arrays.fill(tickers, "");
    if (!splitRows()) {
      for (Pattern form : List.of(TUPLE, TICKER_LAST, TICKER_FIRST)) {
        if (splitNames(form)) {
          break;
        }
      }
    }
  }

  /** Under a header of two rows, pandas heads the index with the names of those rows. */
  private boolean isRowIndex(int column) {
    return sheet.isRowIndex(column)
        || (column == 0
            && sheet.heading().lines().size() > 1
            && sheet.heading().lines().stream().anyMatch(line -> line.get(0).equals("Ticker"))
            && sheet.holdsWholeNumbers(column));
  }

  /** The column that names each row's instrument, or -1. */
  static int symbol(Sheet sheet, ReadOptions options, List<Integer> times) {
    if (!options.table().series().isEmpty()) {
      return sheet.flagged("--series", options.table().series().get(0));
    }
    IntPredicate varies =
        column ->
            sheet.anyMatch(row -> !row.cell(column).equals(sheet.glimpse().get(0).cell(column)));
    Stream<Integer> unnamed =
        sheet.hasHeader()
            ? Stream.of()
            : sheet
                .columns(column -> !times.contains(column) && column <= times.get(0) + times.size())
                .stream()
                .filter(
                    column ->
                        sheet.holdsOnly(column, cell -> cell.matches("\\^?\\p{L}[\\w/.=:-]{2,}")));
    return Stream.of(
            sheet.columns(SYMBOLS).stream(),
            sheet.columns(LIKELY_SYMBOLS).stream()
                .filter(column -> !sheet.holdsNumbers(column) && varies.test(column)),
            unnamed)
        .flatMap(columns -> columns)
        .filter(column -> !times.contains(column))
        .findFirst()
        .orElse(-1);
  }

  /** The columns that hold numbers. */
  List<Integer> numeric() {
    return numeric;
  }

  String name(int column) {
    return names[column];
  }

  /** Its name for a message. */
  String title(int column) {
    return names[column].isEmpty() ? sheet.title(column) : names[column];
  }

  String ticker(int column) {
    return tickers[column];
  }

  /** Whether a column's name says what kind of price it is, and not whose. */
  boolean isGeneric(int column) {
    return field(column) != Field.OTHER || names[column].equalsIgnoreCase("value");
  }

  static boolean isOfPrices(String name) {
    return Field.of(name) != Field.OTHER;
  }

  boolean isSize(int column) {
    return field(column) == Field.SIZE;
  }

  private Field field(int column) {
    return Field.of(names[column]);
  }

  /** A header of two rows, one of fields and one of tickers, as pandas writes yfinance's. */
  private boolean splitRows() {
    List<List<String>> lines = sheet.heading().lines().stream().map(this::unmerged).toList();
    for (int row = 0; row < lines.size() && !numeric.isEmpty(); row++) {
      List<String> fields = lines.get(row);
      if (numeric.stream()
          .map(fields::get)
          .map(Field::of)
          .noneMatch(
              field -> field == Field.CLOSE || field == Field.ADJUSTED || field == Field.BID)) {
        continue;
      }
      for (int beside : new int[] {row + 1, row - 1}) {
        if (beside >= 0
            && beside < lines.size()
            && namesTickers(lines.get(beside), fields, beside < row)) {
          for (int column : numeric) {
            names[column] = fields.get(column);
            tickers[column] = lines.get(beside).get(column);
          }
          return true;
        }
      }
    }
    return false;
  }

  /** Unlike a row of units, tickers each have the same fields under them. */
  private boolean namesTickers(List<String> line, List<String> fields, boolean above) {
    boolean labelled =
        TICKER_ROW.matcher(Sheet.plain(line.get(0))).matches() || numeric.contains(0);
    Map<String, Set<String>> fieldsOf = new HashMap<>();
    numeric.forEach(
        column ->
            fieldsOf
                .computeIfAbsent(line.get(column), key -> new HashSet<>())
                .add(fields.get(column)));
    return labelled
        && fieldsOf.keySet().stream()
            .noneMatch(
                name -> name.isEmpty() || (line.get(0).isEmpty() && UNIT.matcher(name).matches()))
        && fieldsOf.values().stream().distinct().count() == 1
        && (!above || !line.get(0).isEmpty() || fieldsOf.size() > 1 || !sheet.heading().merges());
  }

  private List<String> unmerged(List<String> line) {
    List<String> cells = new ArrayList<>();
    for (int column = 0; column < sheet.width(); column++) {
      String cell = column < line.size() ? line.get(column) : "";
      boolean merged = cell.isEmpty() && sheet.heading().merges() && numeric.contains(column - 1);
      cells.add(merged ? cells.get(column - 1) : cell);
    }
    return cells;
  }

  /** Names such as AAPL.Close or Close_AAPL, where each ticker has several fields of a bar. */
  private boolean splitNames(Pattern form) {
    Map<Integer, List<String>> split = new HashMap<>();
    for (int column : numeric) {
      Matcher parts = form.matcher(names[column]);
      if (!parts.matches() || (form != TUPLE && field(column) != Field.OTHER && !isSize(column))) {
        continue;
      }
      int at = form == TICKER_FIRST || Field.of(parts.group(1)) == Field.OTHER ? 2 : 1;
      if (Field.of(parts.group(at)) != Field.OTHER) {
        split.put(column, List.of(parts.group(at), parts.group(3 - at)));
      }
    }
    long instruments = split.values().stream().map(pair -> pair.get(1)).distinct().count();
    if (split.isEmpty()
        || (form != TUPLE
            && (split.size() < 2 * instruments || 2 * split.size() <= numeric.size()))) {
      return false;
    }
    split.forEach(
        (column, pair) -> {
          names[column] = pair.get(0);
          tickers[column] = pair.get(1);
        });
    return true;
  }

  /**
   * Empty for a table with a rate in each column. {@code lone} says that a single column of prices
   * is an instrument's, as something else marks the file as bars or ticks.
   */
  List<Quoted> instruments(boolean lone) {
    if (!sheet.hasHeader()) {
      return List.of(new UnnamedPrices(sheet, numeric).find());
    }
    Map<String, List<Integer>> byTicker = new LinkedHashMap<>();
    numeric.forEach(
        column -> byTicker.computeIfAbsent(tickers[column], key -> new ArrayList<>()).add(column));
    if (byTicker.size() > 1) {
      byTicker.remove("");
    }
    List<Quoted> found = new ArrayList<>();
    byTicker.forEach(
        (ticker, columns) -> {
          Quoted quoted = quoted(ticker, columns, lone || !ticker.isEmpty());
          if (quoted != null) {
            found.add(withExtremes(quoted, columns));
          } else if (!ticker.isEmpty()
              || columns.stream().filter(each -> field(each) == Field.RANGE).count() > 2) {
            throw SourceException.usage(
                sheet.name(),
                "looks like bars, but none of "
                    + sheet.titles(columns)
                    + " is a close; pick a column with --only");
          }
        });
    return found;
  }

  /** Beside ticks, a high and a low are the day's so far. */
  private Quoted withExtremes(Quoted quoted, List<Integer> columns) {
    List<Integer> closes =
        quoted.ask < 0 ? List.of(quoted.price) : List.of(quoted.price, quoted.ask);
    return quoted.ticks
        ? quoted
        : new Quoted(
            quoted.ticker,
            quoted.price,
            quoted.ask,
            false,
            ExtremeColumns.beside(closes, columns, column -> Sheet.plain(names[column])));
  }

  private @Nullable Quoted quoted(String ticker, List<Integer> columns, boolean lone) {
    List<String> plain = columns.stream().map(column -> Sheet.plain(names[column])).toList();
    if (plain.containsAll(List.of("o", "h", "l", "c"))) {
      return new Quoted(ticker, columns.get(plain.indexOf("c")), -1, false);
    }
    int close = find(columns, Field.CLOSE);
    boolean bars = find(columns, Field.RANGE) >= 0;
    for (Field bid : List.of(Field.BID_CLOSE, Field.BID)) {
      int bids = find(columns, bid);
      int asks = find(columns, bid == Field.BID ? Field.ASK : Field.ASK_CLOSE);
      if (bids >= 0 && asks >= 0 && !(bars && close >= 0)) {
        return new Quoted(ticker, bids, asks, bid == Field.BID);
      }
    }
    int adjusted = find(columns, Field.ADJUSTED);
    int price =
        IntStream.of(close, find(columns, Field.PRICE), adjusted, find(columns, Field.BID_CLOSE))
            .filter(column -> column >= 0)
            .findFirst()
            .orElse(lone && columns.size() == 1 ? columns.get(0) : -1);
    boolean marked =
        lone || bars || columns.stream().anyMatch(this::isSize) || (close >= 0 && adjusted >= 0);
    return price >= 0 && marked ? new Quoted(ticker, price, -1, !bars && close < 0) : null;
  }

  /** A terminal writes zeros in the columns that a feed does not fill. */
  private int find(List<Integer> columns, Field wanted) {
    List<Integer> found =
        columns.stream()
            .filter(column -> field(column) == wanted)
            .filter(column -> !sheet.holdsOnly(column, cell -> cell.matches("0[.,]?0*")))
            .toList();
    if (found.size() > 1
        && wanted != Field.RANGE
        && names[found.get(0)].equals(names[found.get(1)])) {
      throw SourceException.broken(
          sheet.name(),
          "has several columns named " + names[found.get(0)] + ", and no row of tickers");
    }
    return found.isEmpty() ? -1 : found.get(0);
  }
}
