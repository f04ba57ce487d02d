package io.kernelpool.files.hub;

import static java.util.Objects.requireNonNull;

import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Reading;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.files.reading.FileSummary;
import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.reading.ReadingListener;
import io.kernelpool.files.sheet.Sheet;
import io.kernelpool.files.time.Cadence;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A hub's target data: which file, and which of its rows, answers for which series. */
final class HubTruth {
  /** Hubs often hold the same truth in several forms; each series takes it from the first. */
  private enum Form {
    TIME_SERIES,
    UNLABELLED,
    ORACLE
  }

  private final Hub hub;
  private final ReadOptions options;
  private final ReadingListener listener;
  private final SortedMap<Form, List<Path>> files = new TreeMap<>();
  private final Map<Form, Set<Long>> vintages = new EnumMap<>(Form.class);
  private final Set<String> columns = new HashSet<>();

  /** By target; under the empty name where a file has no such column. */
  private final Map<String, Set<Long>> dates = new HashMap<>();

  private final Map<String, Optional<Cadence>> cadences = new HashMap<>();
  private final Map<String, Form> answeredBy = new HashMap<>();
  private int revisable;

  /** Goes through the files once, to learn their ids, dates and vintages. */
  HubTruth(List<Path> paths, Hub hub, ReadOptions options, ReadingListener listener) {
    this.hub = hub;
    this.options = options;
    this.listener = listener;
    for (Path path : paths) {
      HubFiles.read(path, options, listener, sheet -> survey(path, sheet));
    }
  }

  private void survey(Path path, Sheet sheet) {
    if (!HubTruthFile.fits(sheet)) {
      listener.notice(
          path
              + " was skipped: truth needs a date and an observation, but it has "
              + sheet.columnList());
      return;
    }
    int target = sheet.column(HubTask.TARGET);
    Form form =
        HubTruthFile.isOracle(sheet)
            ? Form.ORACLE
            : target < 0 ? Form.UNLABELLED : Form.TIME_SERIES;
    files.computeIfAbsent(form, key -> new ArrayList<>()).add(path);
    sheet.header().forEach(name -> columns.add(Sheet.plain(name)));
    HubTruthFile file = new HubTruthFile(sheet, options);
    Map<String, Integer> shared = sharedColumns(sheet);
    Set<List<String>> seen = new HashSet<>();
    Set<Long> formsVintages = vintages.computeIfAbsent(form, key -> new HashSet<>());
    sheet.forEach(
        row -> {
          if (seen.add(shared.values().stream().map(row::cell).toList())) {
            shared.forEach(
                (name, column) ->
                    hub.spellings()
                        .note(name, HubTask.id(name, row.cell(column)), sheet.name(), true));
          }
          Optional.ofNullable(file.asOf(row)).ifPresent(formsVintages::add);
          Optional.ofNullable(file.date(row))
              .ifPresent(
                  dates.computeIfAbsent(target < 0 ? "" : row.cell(target), key -> new HashSet<>())
                      ::add);
        });
  }

  private Map<String, Integer> sharedColumns(Sheet sheet) {
    Map<String, Integer> shared = new LinkedHashMap<>();
    hub.taskColumns().stream()
        .filter(name -> sheet.column(name) >= 0)
        .forEach(name -> shared.put(name, sheet.column(name)));
    return shared;
  }

  boolean hasColumn(String name) {
    return columns.contains(name);
  }

  /** The steps of the dates of a task's target, or else of all dates; null if there are too few. */
  @Nullable Cadence cadence(HubTask task) {
    return cadences
        .computeIfAbsent(
            task.ids().getOrDefault(HubTask.TARGET, ""),
            target -> {
              Stream<Long> own =
                  dates.containsKey(target)
                      ? dates.get(target).stream()
                      : dates.values().stream().flatMap(Set::stream);
              long[] times = own.mapToLong(Long::longValue).sorted().distinct().toArray();
              return times.length < 2
                  ? Optional.empty()
                  : Optional.of(Cadence.of(times, new long[0]));
            })
        .orElse(null);
  }

  /** Passes on the outcomes of what was forecast, and returns the depth of the deepest revision. */
  int settle(HubRounds rounds, Consumer<Reading> out) {
    List<String> used = new ArrayList<>();
    files.forEach(
        (form, paths) -> {
          try (HubRevisions revisions = new HubRevisions(rounds)) {
            for (Path path : paths) {
              long before = revisions.size();
              HubFiles.read(path, options, listener, sheet -> read(sheet, form, rounds, revisions));
              if (revisions.size() > before) {
                used.add(String.valueOf(path.getFileName()));
              }
            }
            revisable = Math.max(revisable, revisions.passChanges(out));
          }
        });
    hub.summary().role(used.isEmpty() ? "no truth" : "truth from " + FileSummary.some(used));
    if (used.isEmpty() && !files.isEmpty() && !rounds.tasks().isEmpty()) {
      listener.notice(
          "no row of target-data has the task ids and the date of any forecast, such as "
              + rounds.tasks().values().iterator().next().ids());
    }
    return revisable;
  }

  private void read(Sheet sheet, Form form, HubRounds rounds, HubRevisions revisions) {
    Map<String, Integer> shared = sharedColumns(sheet);
    Map<List<String>, List<String>> seriesByIds = seriesByIds(sheet, form, shared.keySet(), rounds);
    if (seriesByIds.isEmpty()) {
      return;
    }
    HubTruthFile file = new HubTruthFile(sheet, options);
    boolean versioned = vintages.getOrDefault(form, Set.of()).size() > 1;
    Map<List<String>, List<String>> seriesByCells = new HashMap<>();
    sheet.forEach(
        row -> {
          List<String> matching =
              seriesByCells.computeIfAbsent(
                  shared.values().stream().map(row::cell).toList(),
                  cells -> seriesByIds.getOrDefault(ids(row, shared), List.of()));
          List<String> open =
              matching.stream()
                  .filter(series -> answeredBy.getOrDefault(series, form) == form)
                  .toList();
          try {
            HubTruthFile.Observation seen =
                open.isEmpty() && !matching.isEmpty() ? null : file.observation(row, hub.summary());
            if (seen != null) {
              long before = revisions.size();
              open.stream()
                  .filter(
                      series ->
                          rounds.wasForecast(
                              series,
                              seen.date(),
                              seen.horizon(),
                              seen.value() instanceof Value.Label))
                  .forEach(
                      series -> {
                        answeredBy.put(series, form);
                        revisions.add(series, seen, versioned, row.place());
                      });
              if (revisions.size() == before) {
                hub.summary().skipped("rows of truth that nobody forecast");
              }
            }
          } catch (RefusedException refusal) {
            hub.reject(Rejected.of(row.payload(), row.place(), refusal));
          }
        });
  }

  private List<String> ids(Sheet.Line row, Map<String, Integer> shared) {
    return shared.entrySet().stream()
        .map(
            each ->
                hub.spellings()
                    .of(each.getKey(), HubTask.id(each.getKey(), row.cell(each.getValue()))))
        .toList();
  }

  /**
   * The series that a row with some ids settles. Truth without a column settles each scenario, but
   * not each age group: one total can't be the outcome of them all.
   */
  private Map<List<String>, List<String>> seriesByIds(
      Sheet sheet, Form form, Set<String> shared, HubRounds rounds) {
    boolean unlabelled =
        !shared.contains(HubTask.TARGET) && hub.taskColumns().contains(HubTask.TARGET);
    String implied = unlabelled ? targetOfUnlabelled(sheet, rounds) : "";
    Map<List<String>, List<HubTask>> tasks = new LinkedHashMap<>();
    for (HubTask task : rounds.tasks().values()) {
      if (!unlabelled || task.ids().getOrDefault(HubTask.TARGET, "").equals(implied)) {
        List<String> ids = shared.stream().map(name -> task.ids().getOrDefault(name, "")).toList();
        tasks.computeIfAbsent(ids, key -> new ArrayList<>()).add(task);
      }
    }
    Map<List<String>, List<String>> series = new HashMap<>();
    tasks.forEach(
        (ids, alike) -> {
          List<HubTask> settled = alike;
          for (String column : hub.taskColumns()) {
            boolean differ =
                alike.stream().map(task -> task.ids().getOrDefault(column, "")).distinct().count()
                    > 1;
            if (differ
                && !column.contains("scenario")
                && (form != Form.ORACLE || column.matches("location|age.*"))) {
              listener.notice(
                  sheet.name()
                      + " has no column "
                      + column
                      + ", so it can't settle forecasts that differ in it");
              settled =
                  settled.stream()
                      .filter(task -> task.ids().getOrDefault(column, "").isEmpty())
                      .toList();
            }
          }
          series.put(ids, settled.stream().map(HubTask::series).toList());
        });
    return series;
  }

  /** The one numeric target, or of several the one that the file's name spells best; else null. */
  private @Nullable String targetOfUnlabelled(Sheet sheet, HubRounds rounds) {
    String name = sheet.fileName().toLowerCase(Locale.ROOT);
    SortedMap<Long, List<String>> byLikeness = new TreeMap<>();
    for (String target : rounds.numericTargets()) {
      long likeness =
          Arrays.stream(target.toLowerCase(Locale.ROOT).split("\\W+", -1))
              .filter(word -> word.length() > 3 && name.contains(word))
              .count();
      byLikeness.computeIfAbsent(likeness, key -> new ArrayList<>()).add(target);
    }
    List<String> best =
        byLikeness.isEmpty() ? List.of() : requireNonNull(byLikeness.get(byLikeness.lastKey()));
    boolean rival =
        files.values().stream()
            .flatMap(List::stream)
            .anyMatch(
                other ->
                    !other.toString().equals(sheet.name())
                        && String.valueOf(other.getFileName()).startsWith("target-"));
    if (best.size() == 1 && (byLikeness.lastKey() > 0 || !rival)) {
      return best.get(0);
    }
    listener.notice(
        sheet.name()
            + " has no target column and matches no one numeric target, so it was skipped");
    return null;
  }
}
