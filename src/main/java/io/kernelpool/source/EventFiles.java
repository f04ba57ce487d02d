package io.kernelpool.source;

import io.kernelpool.distribution.RefusedException;
import io.kernelpool.engine.Settings;
import io.kernelpool.event.Event;
import io.kernelpool.event.Input;
import io.kernelpool.event.Limits;
import io.kernelpool.event.Reading;
import io.kernelpool.event.Rejected;
import io.kernelpool.event.Tick;
import io.kernelpool.market.PriceSettings;
import io.kernelpool.wire.InputDecoder;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads files of any format, and gives their events in time order. */
public final class EventFiles implements Closeable {
  private static final long SORT_BUDGET = Math.min(48 << 20, Runtime.getRuntime().maxMemory() / 8);
  private static final Pattern JSON_NAME = Pattern.compile("(?i).*\\.(jsonl|ndjson|json)(\\.gz)?");
  private static final Pattern DATA_NAME =
      Pattern.compile("(?i).*\\.(jsonl|ndjson|csv|tsv|xml|parquet)(\\.gz)?");
  private static final Pattern JSON_START = Pattern.compile("(?m)^\\s*\\[?\\s*\\{");

  private final ReadOptions options;
  private final Remarks remarks;
  private final InputDecoder decoder = new InputDecoder(null, Clock.systemUTC());
  private final EventSorter sorter = new EventSorter(SORT_BUDGET);
  private final RateBook rates;
  private final Hub hub;
  private long lastTime;
  private boolean severalFiles;
  private Map<String, HubTask> hubTasks = Map.of();

  /** Inputs in time order, and about how many there are. */
  public record Timeline<T extends Input>(Iterator<T> events, long size) {}

  public EventFiles(ReadOptions options, Remarks remarks) {
    this.options = options;
    this.remarks = remarks;
    rates = new RateBook(options);
    hub = new Hub(options, this::take, remarks);
    lastTime = options.startTime();
  }

  /** Reads each path; {@code -} is {@code standardInput}. */
  public void read(List<Path> paths, InputStream standardInput) {
    severalFiles = paths.size() > 1;
    for (Path path : paths) {
      if (path.toString().equals("-")) {
        read("standard input", standardInput);
      } else {
        read(path);
      }
    }
    hubTasks = hub.finish();
  }

  private void read(Path path) {
    if (Files.isDirectory(path)) {
      readFolder(path);
    } else if (ParquetSheets.isParquet(path) && Files.exists(path)) {
      read(ParquetSheets.read(path));
    } else {
      read(TextFile.open(path, options.encoding(), remarks::notice));
    }
  }

  public void read(String name, InputStream stream) {
    read(TextFile.of(name, stream, options.encoding(), remarks::notice));
  }

  /** The events, with prices turned into rounds. Call once, after reading. */
  public Timeline<Event> timeline(Settings settings) {
    List<Iterator<Event>> parts = sorter.parts();
    long size = sorter.size();
    for (List<Tick> ticks : rates.ticks()) {
      PriceSettings own = settings.of(ticks.get(0).series()).prices();
      parts.add(new RateRounds(ticks.iterator(), own, options.windows(), remarks));
      size += count(ticks, own);
    }
    if (size == 0) {
      remarks.notice("the input holds no events");
    }
    return new Timeline<>(new MergedEvents<>(parts), size);
  }

  /** Events and prices as they are. Call once, after reading. */
  public Timeline<Input> inputs(Settings settings) {
    List<Iterator<? extends Input>> parts = new ArrayList<>(sorter.parts());
    long size = sorter.size();
    for (List<Tick> ticks : rates.ticks()) {
      count(ticks, settings.of(ticks.get(0).series()).prices());
      parts.add(ticks.iterator());
      size += ticks.size();
    }
    if (size == 0) {
      remarks.notice("the input holds no events");
    }
    return new Timeline<>(new MergedEvents<>(parts), size);
  }

  private long count(List<Tick> ticks, PriceSettings settings) {
    PriceCount count = new PriceCount(settings, options.windows());
    ticks.forEach(count::add);
    return count.finish(ticks.get(0).series(), remarks);
  }

  /** The prices that were read, in time order. */
  public List<Tick> prices() {
    if (sorter.size() > 0) {
      throw SourceException.usage("--prices", "needs files of rates, not of forecasts");
    }
    return rates.ticks().stream()
        .flatMap(List::stream)
        .sorted(Comparator.comparingLong(Tick::time))
        .toList();
  }

  /** The task behind each series that came from a hub. */
  public Map<String, HubTask> hubTasks() {
    return hubTasks;
  }

  /** A hub, or else the data files and folders in it. */
  private void readFolder(Path folder) {
    if (options.format() == ReadOptions.Format.HUB || Hub.fits(folder)) {
      hub.readFolder(folder);
      return;
    }
    try (Stream<Path> entries = Files.list(folder)) {
      List<Path> paths =
          entries
              .filter(
                  path ->
                      Files.isDirectory(path)
                          ? !Files.isSymbolicLink(path)
                          : DATA_NAME.matcher(path.toString()).matches())
              .filter(path -> !String.valueOf(path.getFileName()).startsWith("."))
              .sorted()
              .toList();
      severalFiles |= paths.size() > 1;
      paths.forEach(this::read);
    } catch (IOException problem) {
      throw SourceException.unreadable(folder, problem);
    }
  }

  private void read(TextFile opened) {
    try (TextFile file = opened) {
      String start = file.preview().stripLeading();
      ReadOptions.Format format = options.format();
      if (start.startsWith("PK\3\4")) {
        throw SourceException.usage(
            file.name(), "is a zip archive or a workbook; unpack it, or save the sheet as CSV");
      }
      if (format == ReadOptions.Format.EVENTS
          || (format == null && looksLikeJson(file.name(), start))) {
        lastTime = JsonLines.read(file, decoder, lastTime, this::take);
      } else if (start.startsWith("<") && (format == null || format == ReadOptions.Format.RATES)) {
        RateXml.read(file, rates);
      } else {
        read(CsvSheets.read(file, options, remarks));
      }
    }
  }

  private static boolean looksLikeJson(String name, String start) {
    return JSON_NAME.matcher(name).matches()
        || JSON_START.matcher(start).find()
        || (start.isEmpty() && name.equals("standard input"));
  }

  private void read(Sheet sheet) {
    ReadOptions.Format format = options.format() != null ? options.format() : guess(sheet);
    switch (format) {
      case HUB -> hub.readFile(sheet);
      case TABLE ->
          ForecastTable.read(
              sheet, options, severalFiles ? stem(sheet.name()) + "/" : "", this::take, remarks);
      case RATES -> RateSheets.read(sheet, options, rates, remarks);
      case EVENTS -> throw SourceException.usage(sheet.name(), "is a table, not JSON Lines");
    }
  }

  private ReadOptions.Format guess(Sheet sheet) {
    if (HubModelOutput.fits(sheet)) {
      return ReadOptions.Format.HUB;
    }
    if (options.outcome() != null || sheet.column("outcome", "observed", "actual") >= 0) {
      return ReadOptions.Format.TABLE;
    }
    if (RateSheets.hasDates(sheet)) {
      return ReadOptions.Format.RATES;
    }
    throw SourceException.usage(
        sheet.name(),
        "can't tell what this holds; give --format, or for a table of forecasts --outcome with one"
            + " of "
            + sheet.columnList());
  }

  private static String stem(String file) {
    return String.valueOf(Path.of(file).getFileName())
        .replaceFirst("(?i)(\\.(csv|tsv|txt|gz|parquet))+$", "");
  }

  private void take(Reading reading) {
    if (reading instanceof Rejected rejected) {
      remarks.rejected(rejected);
    } else if (reading instanceof Tick tick) {
      rates.add(tick);
    } else if (reading instanceof Event event) {
      try {
        Limits.requireNotAhead(event, System.currentTimeMillis());
        sorter.add(event);
      } catch (RefusedException refusal) {
        remarks.rejected(Rejected.of(event, refusal));
      }
    }
  }

  @Override
  public void close() throws IOException {
    sorter.close();
  }
}
