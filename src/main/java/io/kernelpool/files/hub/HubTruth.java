package io.kernelpool.files.hub;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Origin;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.input.Reading;
import io.kernelpool.core.text.Text;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.files.reading.FileSummary;
import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.reading.ReadingListener;
import io.kernelpool.files.sheet.Sheet;
import io.kernelpool.files.time.Cadence;
import java.nio.file.Path;
import java.time.Duration;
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
import java.util.TreeSet;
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
  private final SortedMap<Form, List<HubReport>> files = new TreeMap<>();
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
      if (!HubFiles.read(path, options, listener, sheet -> survey(path, sheet))) {
        hub.summary().skipped("files of truth with no rows");
      }
    }
    files.values().forEach(reports -> reports.sort(HubReport.OLDEST_FIRST));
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
    long[] reach = {Long.MIN_VALUE};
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
          Long date = file.date(row);
          if (date != null) {
            dates
                .computeIfAbsent(target < 0 ? "" : row.cell(target), key -> new HashSet<>())
                .add(date);
            reach[0] = file.hasValue(row) ? Math.max(reach[0], date) : reach[0];
          }
        });
    files.computeIfAbsent(form, key -> new ArrayList<>()).add(HubReport.of(path, reach[0]));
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
    if (files.size() > 1 && files.containsKey(Form.ORACLE)) {
      weighOracle(rounds);
    }
    Set<String> used = new TreeSet<>();
    for (Form form : files.keySet()) {
      int deepest =
          pass(
              form,
              rounds,
              hub.summary(),
              listener,
              reading -> {
                if (reading instanceof Outcome outcome) {
                  used.add(
                      String.valueOf(
                          Path.of(((Origin.Line) outcome.origin()).file()).getFileName()));
                }
                out.accept(reading);
              });
      revisable = Math.max(revisable, deepest);
    }
    hub.summary().role(used.isEmpty() ? "no truth" : "truth from " + FileSummary.some(used));
    if (used.isEmpty() && !files.isEmpty() && !rounds.tasks().isEmpty()) {
      listener.notice(
          "no row of target-data has the task ids and the date of any forecast, such as "
              + rounds.tasks().values().iterator().next().ids());
    }
    return revisable;
  }

  /** A first reading, of which only the choice between the oracle and the rest is kept. */
  private void weighOracle(HubRounds rounds) {
    OracleCheck check = new OracleCheck(rounds);
    for (Form form : files.keySet()) {
      if (form == Form.ORACLE) {
        answeredBy.clear();
      }
      pass(
          form,
          rounds,
          new FileSummary(),
          ReadingListener.DEAF,
          reading -> {
            if (reading instanceof Outcome outcome) {
              check.note(outcome, form == Form.ORACLE);
            }
          });
    }
    answeredBy.clear();
    check.seriesForOracle(listener).forEach(series -> answeredBy.put(series, Form.ORACLE));
  }

  private int pass(
      Form form,
      HubRounds rounds,
      FileSummary summary,
      ReadingListener told,
      Consumer<Reading> out) {
    List<HubReport> reports = requireNonNull(files.get(form));
    Duration shown = options.delay() == null ? HubReport.usualDelay(reports) : null;
    if (shown != null) {
      summary.assumed(
          "outcomes known after "
              + Text.counted(shown.toDays(), "day")
              + ", as its snapshots show, unless --delay says otherwise");
    }
    try (HubRevisions revisions =
        new HubRevisions(
            rounds,
            requireNonNullElse(options.delay(), requireNonNullElse(shown, Duration.ofDays(1))),
            told)) {
      Pass pass = new Pass(form, rounds, revisions, summary, out);
      reports.forEach(
          report ->
              HubFiles.read(report.path(), options, listener, sheet -> read(sheet, report, pass)));
      return revisions.passChanges(out);
    }
  }

  private record Pass(
      Form form,
      HubRounds rounds,
      HubRevisions revisions,
      FileSummary summary,
      Consumer<Reading> out) {}

  private void read(Sheet sheet, HubReport report, Pass pass) {
    Form form = pass.form;
    HubRounds rounds = pass.rounds;
    HubRevisions revisions = pass.revisions;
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
                open.isEmpty() && !matching.isEmpty() ? null : file.observation(row, pass.summary);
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
                        revisions.add(series, seen, versioned, report, row.place());
                      });
              if (revisions.size() == before) {
                pass.summary.skipped("rows of truth that nobody forecast");
              }
            }
          } catch (RefusedException refusal) {
            pass.out.accept(Rejected.of(row.payload(), row.place(), refusal));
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
            .map(HubReport::path)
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
