package io.kernelpool.files.price;

import io.kernelpool.core.input.Extremes;
import io.kernelpool.core.input.Limits;
import io.kernelpool.core.input.Origin;
import io.kernelpool.core.input.Quote;
import io.kernelpool.core.input.Tick;
import io.kernelpool.core.text.Text;
import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.reading.ReadingListener;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.sort.Merged;
import io.kernelpool.files.sort.Numbered;
import io.kernelpool.files.sort.Sorter;
import java.io.Closeable;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The prices of all files together, in time order. Several files may hold one rate. */
public final class PriceBook implements Closeable {
  /** Where one file takes over from another, a larger step in the log price is suspect. */
  private static final double SUSPECT_STEP = 0.1;

  private static final int AFTER_GAP = 1;
  private static final int SHARES_TIME = 2;

  private final Numbered<String> series = new Numbered<>();
  private final Numbered<String> files = new Numbered<>();
  private final Map<String, Boolean> wanted = new LinkedHashMap<>();
  private final Map<String, String> tickers = new HashMap<>();
  private final Set<String> doubted = new HashSet<>();
  private final ReadOptions.Prices options;
  private final long now = System.currentTimeMillis();
  private final Sorter<Entry> prices =
      new Sorter<>(
          (a, b) -> {
            int order = Long.compare(a.time, b.time);
            order = order != 0 ? order : Integer.compare(a.file, b.file);
            return order != 0 ? order : Long.compare(a.line, b.line);
          },
          new Layout(),
          Sorter.BUDGET);
  private long size;

  /**
   * A price, or NaN for a blank day.
   *
   * @param line negative in a file that runs backwards, so that its earlier line is the later price
   */
  private record Entry(
      int series,
      long time,
      double price,
      @Nullable Quote quote,
      @Nullable Extremes extremes,
      int flags,
      int file,
      long line) {}

  public PriceBook(ReadOptions.Prices options) {
    this.options = options;
  }

  /** Whether a series passes {@code --only}. */
  public boolean wants(String name) {
    return wanted.computeIfAbsent(
        name,
        key -> options.only().isEmpty() || options.only().stream().anyMatch(key::equalsIgnoreCase));
  }

  /** Whether {@code --only} names a column. */
  boolean isPicked(String column) {
    return wants(column) && !options.only().isEmpty();
  }

  /** Notes whose prices a series holds, if that is known. It can't hold two tickers'. */
  void claim(String name, String ticker, Origin place) {
    String other = ticker.isEmpty() ? null : tickers.putIfAbsent(name, ticker);
    if (other != null && !other.equals(ticker)) {
      throw SourceException.usage(
          place,
          "the series "
              + name
              + " would mix the prices of "
              + other
              + " and "
              + ticker
              + "; drop --only to get a series of each, or give it a ticker");
    }
  }

  /** Notes that a series' name does not show that all its files hold one instrument. */
  void doubt(String name) {
    doubted.add(name);
  }

  void addBlank(String name, long time, Origin.Line place) {
    if (options.gaps() == ReadOptions.Gaps.DROP) {
      prices.add(
          new Entry(
              series.numberOf(name),
              time,
              Double.NaN,
              null,
              null,
              0,
              files.numberOf(place.file()),
              place.line()));
    }
  }

  /** A fixing, of which a time has one. A bad one stops the reading. */
  void add(String name, long time, double price, Origin.Line place) {
    if (!(price > 0 && Double.isFinite(price))) {
      throw SourceException.broken(
          place,
          name
              + " is "
              + price
              + ", but a rate must be positive; for a table of forecasts, name its outcome column"
              + " with --outcome");
    }
    add(new Tick(name, time, price, false, place), false, false);
  }

  public void add(Tick tick, boolean sharesTime, boolean newestFirst) {
    Limits.requireNotAhead(tick, now);
    Origin.Line place = (Origin.Line) tick.origin();
    prices.add(
        new Entry(
            series.numberOf(tick.series()),
            tick.time(),
            tick.price(),
            tick.quote(),
            tick.extremes(),
            (tick.afterGap() ? AFTER_GAP : 0) | (sharesTime ? SHARES_TIME : 0),
            files.numberOf(place.file()),
            newestFirst ? -place.line() : place.line()));
  }

  /**
   * Call once, after reading. Goes through all prices, so that a clash is found before any is used.
   */
  public void check(Consumer<Tick> each, ReadingListener listener) {
    for (String name : options.only()) {
      if (!wanted.isEmpty() && wanted.keySet().stream().noneMatch(name::equalsIgnoreCase)) {
        throw SourceException.usage(
            "--only",
            "there is no column or ticker "
                + name
                + ", only "
                + Text.cut(String.join(", ", wanted.keySet()), 400));
      }
    }
    Ticks pass = new Ticks();
    Map<String, LevelWatch> watches = new TreeMap<>();
    for (Tick tick = pass.nextOrNull(); tick != null; tick = pass.nextOrNull()) {
      each.accept(tick);
      watches.computeIfAbsent(tick.series(), name -> new LevelWatch()).add(tick);
      if (++size % 4096 == 0) {
        listener.progress("Checking", size, prices.size());
      }
    }
    listener.progress("Checking", prices.size(), prices.size());
    for (int number = 0; number < pass.trails.length; number++) {
      requireNoSeam(series.get(number), pass.trails[number]);
    }
    watches.forEach((name, watch) -> watch.tell(name, listener));
  }

  /** The prices in time order, once they have been checked. */
  public Iterator<Tick> ticks() {
    return Stream.generate(new Ticks()::nextOrNull).takeWhile(Objects::nonNull).iterator();
  }

  public long size() {
    return size;
  }

  public int seriesCount() {
    return series.values().size();
  }

  private void requireNoSeam(String name, Trail trail) {
    List<Entry> seam = trail.seam;
    if (doubted.contains(name)
        && !seam.isEmpty()
        && trail.seamStep > Math.max(SUSPECT_STEP, 5 * trail.largestStep)) {
      throw SourceException.usage(
          place(seam.get(1)),
          name
              + " jumps to "
              + seam.get(1).price
              + " from "
              + seam.get(0).price
              + " in "
              + files.get(seam.get(0).file)
              + "; read each instrument by itself, or if they are one, name it with --instrument");
    }
  }

  private Origin.Line place(Entry entry) {
    return new Origin.Line(files.get(entry.file), Math.abs(entry.line));
  }

  /** What a pass has seen of one series. */
  private static final class Trail {
    private @Nullable Entry last;
    private long firstBlank = Long.MAX_VALUE;
    private boolean afterBlank;

    private double largestStep;
    private double seamStep;
    private List<Entry> seam = List.of();
  }

  /** One pass, which drops repeats and marks the prices that follow blank days. */
  private final class Ticks {
    private final Merged<Entry> sorted = prices.sorted();
    private final Trail[] trails = new Trail[series.values().size()];

    Ticks() {
      Arrays.setAll(trails, number -> new Trail());
    }

    @Nullable Tick nextOrNull() {
      Entry entry = advance();
      return entry == null
          ? null
          : new Tick(
              series.get(entry.series),
              entry.time,
              entry.price,
              entry.quote,
              entry.extremes,
              trails[entry.series].afterBlank || (entry.flags & AFTER_GAP) != 0,
              place(entry),
              null);
    }

    private @Nullable Entry advance() {
      while (sorted.hasNext()) {
        Entry entry = sorted.next();
        Trail trail = trails[entry.series];
        Entry last = trail.last;
        boolean sameTime = last != null && last.time == entry.time;
        if (Double.isNaN(entry.price)) {
          trail.firstBlank = sameTime ? trail.firstBlank : Math.min(trail.firstBlank, entry.time);
        } else if (last == null || !sameTime || last.price != entry.price || updates(last, entry)) {
          if (last != null) {
            step(trail, last, entry);
          }
          trail.afterBlank = trail.firstBlank < entry.time;
          trail.firstBlank = Long.MAX_VALUE;
          trail.last = entry;

          return entry;
        }
      }
      return null;
    }

    /** A live bar may be sent again with a new high or low, and the price that it had. */
    private static boolean updates(Entry last, Entry entry) {
      return (last.flags & entry.flags & SHARES_TIME) != 0
          && !Objects.equals(last.extremes, entry.extremes);
    }

    private void step(Trail trail, Entry last, Entry entry) {
      if (last.time == entry.time && (last.flags & entry.flags & SHARES_TIME) == 0) {
        throw SourceException.broken(
            place(entry),
            series.get(entry.series)
                + " is "
                + entry.price
                + ", but "
                + place(last)
                + " has "
                + last.price
                + " for the same date; a column of instruments can be named with --series, and"
                + " the zone of local times with --zone");
      }
      double step = Math.abs(Math.log(entry.price / last.price));
      if (last.file == entry.file) {
        trail.largestStep = Math.max(trail.largestStep, step);
      } else if (step > trail.seamStep) {
        trail.seamStep = step;
        trail.seam = List.of(last, entry);
      }
    }
  }

  private static final class Layout implements Sorter.Layout<Entry> {
    @Override
    public byte[] encode(Entry entry) {
      return ByteBuffer.allocate(65)
          .putInt(entry.series)
          .putLong(entry.time)
          .putDouble(entry.price)
          .putDouble(entry.quote == null ? 0 : entry.quote.bid())
          .putDouble(entry.quote == null ? 0 : entry.quote.ask())
          .putDouble(entry.extremes == null ? 0 : entry.extremes.high())
          .putDouble(entry.extremes == null ? 0 : entry.extremes.low())
          .put((byte) entry.flags)
          .putInt(entry.file)
          .putLong(entry.line)
          .array();
    }

    @Override
    public Entry decode(ByteBuffer in) {
      return new Entry(
          in.getInt(),
          in.getLong(),
          in.getDouble(),
          quote(in.getDouble(), in.getDouble()),
          extremes(in.getDouble(), in.getDouble()),
          in.get(),
          in.getInt(),
          in.getLong());
    }

    private static @Nullable Quote quote(double bid, double ask) {
      return bid == 0 ? null : new Quote(bid, ask);
    }

    private static @Nullable Extremes extremes(double high, double low) {
      return high == 0 ? null : new Extremes(high, low);
    }

    @Override
    public long weight(Entry entry) {
      return 64L + (entry.quote == null ? 0 : 32) + (entry.extremes == null ? 0 : 32);
    }
  }

  @Override
  public void close() {
    prices.close();
  }
}
