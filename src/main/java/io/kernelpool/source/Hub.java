package io.kernelpool.source;

import static java.util.Objects.requireNonNull;

import io.kernelpool.distribution.Categorical;
import io.kernelpool.event.Forecast;
import io.kernelpool.event.Outcome;
import io.kernelpool.event.Reading;
import io.kernelpool.event.Rejected;
import io.kernelpool.event.Text;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads hubverse folders: model output first, then the truth for what was forecast. */
final class Hub {
  private static final String MODEL_OUTPUT = "model-output";
  private static final Pattern DATA_FILE =
      Pattern.compile("(?i)[^.].*\\.((csv|tsv)(\\.gz)?|parquet)");
  private static final Pattern MODEL_IN_NAME =
      Pattern.compile("(?i)(?:\\d{4}-\\d\\d-\\d\\d-)?(.+?)(\\.(csv|tsv|txt|gz|parquet))*");

  private final ReadOptions options;
  private final Consumer<Reading> out;
  private final Remarks remarks;
  private final Map<String, HubTask> tasks = new LinkedHashMap<>();
  private final Set<String> categorical = new HashSet<>();
  private final Map<Dated, Set<Integer>> horizons = new HashMap<>();
  private final SortedMap<String, Long> skipped = new TreeMap<>();
  private final Set<String> excluded = new HashSet<>();
  private final List<Path> truthFiles = new ArrayList<>();

  private record Dated(String series, String target) {}

  Hub(ReadOptions options, Consumer<Reading> out, Remarks remarks) {
    this.options = options;
    this.out = out;
    this.remarks = remarks;
  }

  /** Whether a folder is a hub, a hub's model-output, or one model's folder in that. */
  static boolean fits(Path folder) {
    return Files.isDirectory(folder.resolve(MODEL_OUTPUT))
        || Stream.iterate(folder.toAbsolutePath().normalize(), Objects::nonNull, Path::getParent)
            .limit(2)
            .anyMatch(path -> path.endsWith(MODEL_OUTPUT));
  }

  void readFolder(Path folder) {
    List<Path> files =
        fits(folder)
            ? dataFiles(
                Files.isDirectory(folder.resolve(MODEL_OUTPUT))
                    ? folder.resolve(MODEL_OUTPUT)
                    : folder)
            : List.of();
    if (files.isEmpty()) {
      throw SourceException.usage(
          folder, "is not a hub: it has no model-output folder with CSV or Parquet files");
    }
    for (Path file : files) {
      String model =
          String.valueOf(
              requireNonNull(file.toAbsolutePath().normalize().getParent()).getFileName());
      if (!excludes(model)) {
        HubModelOutput.read(sheet(file), model, this, options);
      }
    }
    if (Files.isDirectory(folder.resolve("target-data"))) {
      truthFiles.addAll(dataFiles(folder.resolve("target-data")));
    }
  }

  /** One submission, whose model is in its file's name. */
  void readFile(Sheet sheet) {
    Matcher name = MODEL_IN_NAME.matcher(String.valueOf(Path.of(sheet.name()).getFileName()));
    HubModelOutput.read(sheet, name.matches() ? name.group(1) : sheet.name(), this, options);
  }

  /** Reads the truth, reports what was skipped, and returns each series' task. */
  Map<String, HubTask> finish() {
    List<Sheet> sheets =
        truthFiles.stream()
            .map(this::truthSheet)
            .sorted(Comparator.comparingInt(Hub::precedence))
            .toList();
    Map<String, Integer> answeredBy = new HashMap<>();
    for (Sheet sheet : sheets) {
      int rank = precedence(sheet);
      for (Outcome outcome :
          HubTruth.read(
              sheet, this, options, series -> answeredBy.getOrDefault(series, rank) == rank)) {
        answeredBy.put(outcome.series(), rank);
        out.accept(outcome);
      }
    }
    skipped.forEach((what, count) -> remarks.notice("skipped " + count + " " + what));
    options.exclude().stream()
        .filter(model -> !excluded.contains(model))
        .forEach(model -> remarks.notice("--exclude: no model is named " + model));
    return tasks;
  }

  /** Hubs often hold the same truth in several forms; each series takes it from only one. */
  private static int precedence(Sheet truth) {
    return HubTruth.isOracle(truth) ? 2 : truth.column(HubTask.TARGET) < 0 ? 1 : 0;
  }

  private static List<Path> dataFiles(Path folder) {
    try (Stream<Path> paths = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
      return paths
          .filter(
              path ->
                  DATA_FILE.matcher(String.valueOf(path.getFileName())).matches()
                      && Files.isRegularFile(path))
          .sorted()
          .toList();
    } catch (IOException problem) {
      throw SourceException.unreadable(folder, problem);
    }
  }

  private Sheet sheet(Path file) {
    if (ParquetSheets.isParquet(file)) {
      return ParquetSheets.read(file);
    }
    try (TextFile text = TextFile.open(file, options.encoding(), remarks::notice)) {
      return CsvSheets.read(text, options, remarks);
    }
  }

  /** Partitioned target data keeps some columns in its folders' names, as in {@code target=flu}. */
  private Sheet truthSheet(Path file) {
    Sheet sheet = sheet(file);
    for (Path folder : file) {
      String[] partition = folder.toString().split("=", 2);
      if (partition.length == 2 && sheet.column(partition[0]) < 0) {
        sheet =
            sheet.withColumn(partition[0], partition[1].replace("%20", " ").replace("%2F", "/"));
      }
    }
    return sheet;
  }

  static int horizon(Sheet sheet, Sheet.Line row, int column) {
    double steps =
        Numbers.looksNumeric(row.cell(column))
            ? sheet.numbers().parse(row, column, "horizon")
            : Double.NaN;
    if (steps != (int) steps) {
      throw SourceException.broken(
          row.place(), "horizon '" + Text.cut(row.cell(column), 40) + "' is not a whole number");
    }
    return (int) steps;
  }

  boolean excludes(String model) {
    if (options.exclude().contains(model)) {
      excluded.add(model);
    }
    return excluded.contains(model);
  }

  void add(HubTask task, Forecast forecast) {
    tasks.putIfAbsent(forecast.series(), task);
    if (forecast.distribution() instanceof Categorical) {
      categorical.add(forecast.series());
    }
    horizons
        .computeIfAbsent(new Dated(forecast.series(), forecast.target()), key -> new HashSet<>())
        .add(forecast.horizon());
    out.accept(forecast);
  }

  void reject(Rejected rejected) {
    out.accept(rejected);
  }

  void skipped(String what) {
    skipped.merge(what, 1L, Long::sum);
  }

  List<String> taskColumns() {
    return tasks.values().stream()
        .flatMap(task -> task.ids().keySet().stream())
        .distinct()
        .toList();
  }

  boolean wasForecast(String series, String target, @Nullable Integer horizon, boolean asLabel) {
    Set<Integer> forecast = horizons.get(new Dated(series, target));
    return forecast != null
        && (horizon == null || forecast.contains(horizon))
        && categorical.contains(series) == asLabel;
  }

  /** The one numeric target, or of several the one that the file's name spells best; else null. */
  @Nullable String targetOfUnlabelledTruth(String file) {
    String name = String.valueOf(Path.of(file).getFileName()).toLowerCase(Locale.ROOT);
    SortedMap<Long, Set<String>> byLikeness = new TreeMap<>();
    tasks.forEach(
        (series, task) -> {
          if (!categorical.contains(series)) {
            String target = task.ids().getOrDefault(HubTask.TARGET, "");
            long likeness =
                Arrays.stream(target.toLowerCase(Locale.ROOT).split("\\W+"))
                    .filter(word -> word.length() > 3 && name.contains(word))
                    .count();
            byLikeness.computeIfAbsent(likeness, key -> new TreeSet<>()).add(target);
          }
        });
    Set<String> best =
        byLikeness.isEmpty() ? Set.of() : requireNonNull(byLikeness.get(byLikeness.lastKey()));
    boolean rival =
        truthFiles.stream()
            .anyMatch(
                other ->
                    !other.toString().equals(file)
                        && String.valueOf(other.getFileName()).startsWith("target-"));
    if (best.size() == 1 && (byLikeness.lastKey() > 0 || !rival)) {
      return best.iterator().next();
    }
    remarks.notice(
        file + " has no target column and matches no one numeric target, so it was skipped");
    return null;
  }
}
