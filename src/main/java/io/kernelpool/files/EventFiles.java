package io.kernelpool.files;

import static java.util.Objects.requireNonNull;

import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.Limits;
import io.kernelpool.core.input.Reading;
import io.kernelpool.core.input.Tick;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.files.format.PartitionedParquet;
import io.kernelpool.files.format.SourceFile;
import io.kernelpool.files.hub.Hub;
import io.kernelpool.files.hub.HubFiles;
import io.kernelpool.files.hub.HubTask;
import io.kernelpool.files.layout.Layouts;
import io.kernelpool.files.panel.Tables;
import io.kernelpool.files.price.Lookahead;
import io.kernelpool.files.price.PriceBook;
import io.kernelpool.files.price.PriceCount;
import io.kernelpool.files.price.PriceEvents;
import io.kernelpool.files.price.PriceSheet;
import io.kernelpool.files.price.PriceXml;
import io.kernelpool.files.reading.FileSummary;
import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.reading.ReadingListener;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.reading.Unrepeated;
import io.kernelpool.files.sheet.Sheet;
import io.kernelpool.files.sort.InputLayout;
import io.kernelpool.files.sort.Merged;
import io.kernelpool.files.sort.Sorter;
import io.kernelpool.files.text.JsonLines;
import io.kernelpool.files.text.TextFile;
import io.kernelpool.wire.InputDecoder;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads files of any format, and gives their events in time order. */
public final class EventFiles implements Closeable {

  private static final Pattern DATA_NAME =
      Pattern.compile("(?i).*\\.(jsonl|ndjson|csv|tsv|xml|parquet|xlsx)(\\.gz)?");

  private final ReadOptions options;
  private final ReadingListener listener;
  private final Sorter<Event> sorter =
      new Sorter<>(Input.TIME_ORDER, InputLayout.EVENTS, Sorter.BUDGET);
  private final PriceBook book;
  private final Hub hub;
  private final Tables tables;
  private final List<Path> putOff = new ArrayList<>();
  private final SortedMap<String, Sorter<Tick>> bySeries = new TreeMap<>();
  private final List<Lookahead> lookaheads = new ArrayList<>();
  private @Nullable InputDecoder decoder;
  private long lastTime;
  private boolean severalFiles;
  private Hub.Result hubs = new Hub.Result(Map.of(), 0);

  /** Inputs in time order, and about how many there are. */
  public record Timeline<T extends Input>(Iterator<T> events, long size) {}

  public EventFiles(ReadOptions options, ReadingListener listener) {
    this.options = options;
    this.listener = new Unrepeated(listener);
    book = new PriceBook(options.prices());
    hub = new Hub(options, this::take, this.listener);
    tables = new Tables(options, this::take, this.listener);
    lastTime = options.startTime();
  }

  /** Reads each path; {@code -} is {@code standardInput}. */
  public void read(List<Path> paths, InputStream standardInput) {
    severalFiles = paths.size() > 1;
    Path folder = paths.get(0).getParent();
    boolean parts =
        severalFiles
            && folder != null
            && paths.stream()
                .allMatch(
                    path -> folder.equals(path.getParent()) && PartitionedParquet.isPart(path));
    Sheet whole =
        parts
            ? PartitionedParquet.read(
                requireNonNull(folder),
                paths.stream().sorted().toList(),
                options.saving(),
                listener)
            : null;
    if (whole != null) {
      severalFiles = false;
      read(whole.without(options.saving().ignore()), null);
    }
    for (Path path : whole != null ? List.<Path>of() : paths) {
      if (path.toString().equals("-")) {
        read("standard input", standardInput);
      } else {
        read(path);
      }
    }
    putOff.forEach(path -> read(SourceFile.open(path, options, listener), null));
    Set<String> excluded = new HashSet<>(tables.finish(severalFiles));
    hubs = hub.finish();
    excluded.addAll(hub.excluded());
    options.exclude().stream()
        .filter(model -> !excluded.contains(model))
        .forEach(model -> listener.notice("--exclude: no model is named " + model));
  }

  private void read(Path path) {
    if (Files.isDirectory(path)) {
      readFolder(path);
    } else {
      read(SourceFile.open(path, options, listener), Files.isRegularFile(path) ? path : null);
    }
  }

  public void read(String name, InputStream stream) {
    read(SourceFile.of(name, stream, options, listener), null);
  }

  /** Events, with prices made into rounds. Call once, after reading. */
  public Timeline<Event> timeline(Settings settings) {
    if (book.seriesCount() > 0 && !settings.baskets().all().isEmpty()) {
      listener.notice(
          "baskets are left out, as only a backtest or the service makes them; use 'send"
              + " --prices'");
    }
    long budget = Sorter.BUDGET / Math.max(1, book.seriesCount());
    long events =
        countRounds(
            settings,
            tick ->
                bySeries
                    .computeIfAbsent(
                        tick.series(),
                        name -> new Sorter<>(Input.TIME_ORDER, InputLayout.TICKS, budget))
                    .add(tick));
    List<Iterator<Event>> parts = new ArrayList<>(List.of(sorter.sorted()));
    bySeries.forEach(
        (name, ticks) -> {
          Lookahead lookahead = lookahead(settings, budget);
          ticks.sorted().forEachRemaining(lookahead::note);
          parts.add(
              new PriceEvents(
                  lookahead.inform(ticks.sorted()),
                  settings.pricesOf(name),
                  options.prices().windows(),
                  listener));
        });
    return counted(new Merged<>(parts, Input.TIME_ORDER), sorter.size() + events);
  }

  /** Events, and prices that know the times ahead of them. Call once, after reading. */
  public Timeline<Input> inputs(Settings settings) {
    Lookahead lookahead = lookahead(settings, Sorter.BUDGET);
    countRounds(settings, lookahead::note);
    return counted(
        new Merged<>(List.of(sorter.sorted(), lookahead.inform(book.ticks())), Input.TIME_ORDER),
        sorter.size() + book.size());
  }

  private Lookahead lookahead(Settings settings, long budget) {
    Lookahead lookahead = new Lookahead(series -> settings.pricesOf(series), budget);
    lookaheads.add(lookahead);
    return lookahead;
  }

  /** The prices alone. Call once, after reading. */
  public Timeline<Tick> prices() {
    if (sorter.size() > 0) {
      throw SourceException.usage("--prices", "needs files of rates, not of forecasts");
    }
    book.check(tick -> {}, listener);
    return counted(book.ticks(), book.size());
  }

  /** Checks the prices, and returns about how many events they make. */
  private long countRounds(Settings settings, Consumer<Tick> each) {
    SortedMap<String, PriceCount> counts = new TreeMap<>();
    book.check(
        each.andThen(
            tick ->
                counts
                    .computeIfAbsent(
                        tick.series(),
                        name -> new PriceCount(settings.pricesOf(name), options.prices().windows()))
                    .add(tick)),
        listener);
    return counts.entrySet().stream()
        .mapToLong(count -> count.getValue().finish(count.getKey(), listener))
        .sum();
  }

  private <T extends Input> Timeline<T> counted(Iterator<T> inputs, long size) {
    if (size == 0) {
      listener.notice("the input holds no events");
    }
    return new Timeline<>(inputs, size);
  }

  /** The task behind each series that came from a hub. */
  public Map<String, HubTask> hubTasks() {
    return hubs.tasks();
  }

  /** How many rounds must stay open to correction for every revision of a hub's truth to count. */
  public int revisable() {
    return hubs.revisable();
  }

  /** A hub, a partitioned table, or else the data files and folders in it. */
  private void readFolder(Path folder) {
    if (options.format() == ReadOptions.Format.HUB || HubFiles.fit(folder)) {
      hub.readFolder(folder);
      return;
    }
    Sheet partitioned = PartitionedParquet.read(folder, options.saving(), listener);
    if (partitioned != null) {
      read(partitioned.without(options.saving().ignore()), null);
      return;
    }
    try (Stream<Path> entries = Files.list(folder)) {
      List<Path> paths = new ArrayList<>();
      List<String> others = new ArrayList<>();
      for (Path path : entries.sorted().toList()) {
        String name = String.valueOf(path.getFileName());
        // Excel keeps a lock file, ~$NAME, beside an open workbook.
        if (name.startsWith(".") || name.startsWith("~$")) {
          continue;
        }
        if (Files.isDirectory(path)
            ? !Files.isSymbolicLink(path)
            : DATA_NAME.matcher(name).matches()) {
          paths.add(path);
        } else {
          others.add(name);
        }
      }
      if (!others.isEmpty()) {
        listener.notice(
            folder + ": skipped " + FileSummary.some(others) + "; to read one, name it");
      }
      severalFiles |= paths.size() > 1;
      paths.forEach(this::read);
    } catch (IOException problem) {
      throw SourceException.unreadable(folder, problem);
    }
  }

  private void read(SourceFile opened, @Nullable Path again) {
    try (SourceFile file = opened) {
      TextFile text = file.text();
      String start = text.preview().stripLeading();
      ReadOptions.Format format = options.format();
      if (text.container() != TextFile.Container.NONE) {
        read(file.sheet(), again);
      } else if (format == ReadOptions.Format.EVENTS
          || (format == null && Formats.looksLikeJson(text.name(), start))) {
        readEvents(text);
      } else if (Formats.looksLikeXml(start)
          && (format == null || format == ReadOptions.Format.RATES)) {
        PriceXml.read(text, book, listener);
      } else {
        read(file.sheet(), again);
      }
    }
  }

  private void readEvents(TextFile text) {
    if (decoder == null) {
      decoder = new InputDecoder(null, Clock.systemUTC(), options.perSeries().screened());
    }
    FileSummary summary = new FileSummary();
    Consumer<Reading> counted = summary::count;
    lastTime = JsonLines.read(text, decoder, lastTime, counted.andThen(this::take));
    summary.tell(text.name(), "events", listener);
  }

  /** A sheet that the other files must decide is put off, if it can be read {@code again}. */
  private void read(Sheet given, @Nullable Path again) {
    Layouts.Recognised known = Layouts.recognise(given, options, listener);
    Sheet sheet = known.sheet();
    ReadOptions.Format format = Formats.certain(sheet, known.options(), severalFiles);
    if (format == null && severalFiles && again != null) {
      putOff.add(again);
      return;
    }
    switch (format != null
        ? format
        : tables.claim(sheet) ? ReadOptions.Format.TABLE : Formats.otherwise(sheet, options)) {
      case HUB -> hub.readFile(sheet);
      case TABLE -> tables.read(sheet, known.options(), severalFiles);
      case RATES -> PriceSheet.read(sheet, known.options(), book, listener);
      case EVENTS -> throw SourceException.usage(sheet.name(), "is a table, not JSON Lines");
    }
  }

  private void take(Reading reading) {
    if (reading instanceof Rejected rejected) {
      listener.rejected(rejected);
    } else if (reading instanceof Input input) {
      try {
        if (input instanceof Event event) {
          Limits.requireNotAhead(event, System.currentTimeMillis());
          sorter.add(event);
        } else if (input instanceof Tick tick && book.wants(tick.series())) {
          book.add(tick, true, false);
        }
      } catch (RefusedException refusal) {
        listener.rejected(Rejected.of(input, refusal));
      }
    }
  }

  @Override
  public void close() {
    sorter.close();
    book.close();
    hub.close();
    tables.close();
    bySeries.values().forEach(Sorter::close);
    lookaheads.forEach(Lookahead::close);
  }
}
