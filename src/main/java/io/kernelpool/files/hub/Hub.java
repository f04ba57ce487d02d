package io.kernelpool.files.hub;

import static java.util.Objects.requireNonNullElse;

import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Origin;
import io.kernelpool.core.input.Reading;
import io.kernelpool.core.text.Text;
import io.kernelpool.core.text.Times;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.files.reading.FileSummary;
import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.reading.ReadingListener;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.sheet.Sheet;
import io.kernelpool.files.sort.InputLayout;
import io.kernelpool.files.sort.Numbered;
import io.kernelpool.files.sort.Sorter;
import io.kernelpool.files.time.Cadence;
import java.io.Closeable;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Reads hubverse folders. Forecasts are held until all files have been seen, since those decide how
 * an id is spelled and how long a step is; the truth for what was forecast comes last.
 */
public final class Hub implements Closeable {
  private final ReadOptions options;
  private final Consumer<Reading> out;
  private final ReadingListener listener;
  private final HubSpellings spellings = new HubSpellings();
  private final Numbered<HubTask> asWritten = new Numbered<>();
  private final Map<HubTask, Set<String>> outputTypes = new HashMap<>();
  private final Set<String> excluded = new HashSet<>();
  private final List<Path> truthFiles = new ArrayList<>();
  private final List<String> names = new ArrayList<>();
  private final FileSummary summary = new FileSummary();
  private long submissions;

  /** In the order read, each with its task's number for a series. */
  private final Sorter<Event> held =
      new Sorter<>(Comparator.comparingInt(event -> 0), InputLayout.EVENTS, Sorter.BUDGET);

  /**
   * What the hubs came to.
   *
   * @param tasks by series
   * @param revisable the most later rounds that settle before a round is revised
   */
  public record Result(Map<String, HubTask> tasks, int revisable) {}

  public Hub(ReadOptions options, Consumer<Reading> out, ReadingListener listener) {
    this.options = options;
    this.out = out.andThen(summary::count);
    this.listener = listener;
  }

  public void readFolder(Path folder) {
    names.add(folder.toString());
    List<HubFiles.Submission> files = HubFiles.submissions(folder, listener);
    ReadingListener quiet = withoutProgress();
    for (int done = 0; done < files.size(); done++) {
      HubFiles.Submission file = files.get(done);
      if (!excludes(file.model())
          && !HubFiles.read(
              file.path(),
              options,
              files.size() > 10 ? quiet : listener,
              sheet -> read(sheet, file))) {
        summary.skipped("files of model output with no rows");
      }
      listener.progress("Reading", done + 1, files.size());
    }
    truthFiles.addAll(HubFiles.dataFiles(folder.resolve("target-data"), listener));
  }

  private ReadingListener withoutProgress() {
    return new ReadingListener() {
      @Override
      public void rejected(Rejected rejected) {
        listener.rejected(rejected);
      }

      @Override
      public void notice(String message) {
        listener.notice(message);
      }
    };
  }

  /** One submission, whose model is in its file's name. */
  public void readFile(Sheet sheet) {
    names.add(sheet.name());
    read(sheet, HubFiles.lone(sheet.name()));
  }

  private void read(Sheet sheet, HubFiles.Submission file) {
    submissions++;
    HubModelOutput.read(sheet, file, this, options);
  }

  /** Passes on the forecasts and their truth, and says how they were read. */
  public Result finish() {
    Map<String, HubTask> tasks = new LinkedHashMap<>();
    int revisable = 0;
    if (!names.isEmpty()) {
      HubTruth truth = new HubTruth(truthFiles, this, options, listener);
      List<HubTask> settled = settledTasks(truth);
      HubRounds rounds = new HubRounds();
      for (int number = 0; number < settled.size(); number++) {
        tasks.putIfAbsent(settled.get(number).series(), settled.get(number));
        rounds.add(settled.get(number), outputTypes.getOrDefault(asWritten.get(number), Set.of()));
      }
      List<String> series = settled.stream().map(HubTask::series).toList();
      held.sorted()
          .forEachRemaining(
              event -> {
                int number = Integer.parseInt(event.series());
                release(
                    (Forecast) event,
                    asWritten.get(number).columns(),
                    settled.get(number),
                    series.get(number),
                    truth,
                    rounds);
              });
      held.close();
      describe(settled);
      revisable = truth.settle(rounds, out);
      spellings.tell(listener);
      summary.tell(FileSummary.some(names), "a hub", listener);
    }

    return new Result(tasks, revisable);
  }

  private void describe(List<HubTask> tasks) {
    summary.role(Text.counted(submissions, "file") + " of model output");
    if (!tasks.isEmpty()) {
      HubTask.Columns columns = tasks.get(0).columns();
      summary.role("series from " + String.join(", ", columnsOf(tasks)));
      summary.role("issue time from " + columns.issued());
      summary.role(
          "target from " + requireNonNullElse(columns.targetDate(), "that and the horizon"));
    }
  }

  List<String> taskColumns() {
    return columnsOf(asWritten.values());
  }

  private static List<String> columnsOf(List<HubTask> tasks) {
    return tasks.stream().flatMap(task -> task.ids().keySet().stream()).distinct().toList();
  }

  /** Each task in the hub's own spelling, and without the columns that some model has added. */
  private List<HubTask> settledTasks(HubTruth truth) {
    List<HubTask> tasks = new ArrayList<>();
    for (HubTask task : asWritten.values()) {
      Map<String, String> ids = new LinkedHashMap<>(task.ids());
      ids.replaceAll(spellings::of);
      tasks.add(new HubTask(ids, task.columns()));
    }
    for (String column : taskColumns()) {
      if (!truth.hasColumn(column) && isRedundant(column, tasks)) {
        tasks.forEach(task -> task.ids().remove(column));
        summary.skippedColumn(column, "only some models have it");
      }
    }
    return tasks;
  }

  /** Whether a column tells no tasks apart, and only parts those that have it from their twins. */
  private static boolean isRedundant(String column, List<HubTask> tasks) {
    Map<Map<String, String>, Set<String>> valuesByRest = new HashMap<>();
    Set<Map<String, String>> without = new HashSet<>();
    for (HubTask task : tasks) {
      Map<String, String> rest = new HashMap<>(task.ids());
      String value = rest.remove(column);
      if (value == null) {
        without.add(rest);
      } else {
        valuesByRest.computeIfAbsent(rest, key -> new HashSet<>()).add(value);
      }
    }
    return valuesByRest.values().stream().allMatch(values -> values.size() == 1)
        && !Collections.disjoint(without, valuesByRest.keySet());
  }

  private void release(
      Forecast forecast,
      HubTask.Columns given,
      HubTask task,
      String series,
      HubTruth truth,
      HubRounds rounds) {
    long target = Long.parseLong(forecast.target());
    int horizon = forecast.horizon();
    Cadence cadence =
        given.targetDate() != null && given.horizon() != null ? null : truth.cadence(task);
    if (given.targetDate() == null) {
      if (cadence == null) {
        throw SourceException.broken(
            forecast.origin(),
            "has no target_end_date, and target-data has too few dates to show how long a step of"
                + " the horizon is; add either");
      }
      target = cadence.plus(forecast.issuedAt(), horizon);
    } else if (cadence != null) {
      horizon = cadence.steps(forecast.issuedAt(), target);
    }
    if (horizon < 0) {
      summary.skipped("forecasts at negative horizons");
      return;
    }
    try {
      out.accept(
          new Forecast(
              series,
              Times.target(Instant.ofEpochMilli(target)),
              horizon,
              forecast.member(),
              forecast.issuedAt(),
              true,
              forecast.distribution(),
              forecast.origin()));
      rounds.add(series, target, horizon, forecast.issuedAt());
    } catch (RefusedException refusal) {
      reject(Rejected.of(new Rejected.Cells(series), forecast.origin(), refusal));
    }
  }

  static int horizon(Sheet sheet, Sheet.Line row, int column) {
    try {
      return sheet.numbers().whole(row, column, "horizon");
    } catch (RefusedException refusal) {
      throw SourceException.broken(row.place(), refusal.getMessage());
    }
  }

  /** The models that {@code --exclude} has left out. */
  public Set<String> excluded() {
    return excluded;
  }

  boolean excludes(String model) {
    if (options.exclude().contains(model)) {
      excluded.add(model);
    }
    return excluded.contains(model);
  }

  void add(HubModelOutput.Submitted round, String type, Distribution distribution, Origin place) {
    held.add(
        new Forecast(
            String.valueOf(asWritten.numberOf(round.task())),
            String.valueOf(requireNonNullElse(round.target(), 0L)),
            requireNonNullElse(round.horizon(), 1),
            round.model(),
            round.issuedAt(),
            true,
            distribution,
            place));
    outputTypes.computeIfAbsent(round.task(), task -> new HashSet<>()).add(type);
  }

  void reject(Rejected rejected) {
    out.accept(rejected);
  }

  FileSummary summary() {
    return summary;
  }

  HubSpellings spellings() {
    return spellings;
  }

  @Override
  public void close() {
    held.close();
  }
}
