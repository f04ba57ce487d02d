package io.kernelpool.files.hub;

import io.kernelpool.core.distribution.Categorical;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.Quantiles;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.text.Text;
import io.kernelpool.core.text.Times;
import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.sheet.KeyedRow;
import io.kernelpool.files.sheet.Numbers;
import io.kernelpool.files.sheet.Sheet;
import io.kernelpool.files.sort.Merged;
import io.kernelpool.files.sort.Numbered;
import io.kernelpool.files.sort.Sorter;
import io.kernelpool.files.time.Cadence;
import io.kernelpool.files.time.TimeColumn;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one file of a hub's model output into forecasts. */
public final class HubModelOutput {
  /** In order of preference, where a model gives several for one round. */
  private static final List<String> OUTPUT_TYPES =
      List.of("quantile", "sample", "pmf", "cdf", "mean", "median");

  private static final String[] ISSUE_DATES = {"reference_date", "origin_date", "forecast_date"};

  /** Columns that say who forecast, when or in which draw, and not what. */
  private static final Set<String> NO_TASK =
      Set.of(
          "",
          "reference_date",
          "origin_date",
          "forecast_date",
          "origin_epiweek",
          "round_id",
          "target_end_date",
          "target_date",
          "horizon",
          "output_type",
          "output_type_id",
          "value",
          "model_id",
          "team_abbr",
          "model_abbr",
          "run_grouping",
          "stochastic_run");

  /** How far a cdf may fall, or pass 1, by rounding alone. */
  private static final double ROUNDING = 1e-6;

  private final Sheet sheet;
  private final Hub hub;
  private final HubFiles.Submission file;
  private final int issued;
  private final int targetDate;
  private final int horizon;
  private final int outputType;
  private final int outputId;
  private final int value;
  private final int modelId;
  private final Map<String, Integer> taskColumns = new LinkedHashMap<>();
  private final Map<List<String>, HubTask> tasks = new HashMap<>();
  private final TimeColumn issueDates;
  private final @Nullable TimeColumn targetDates;
  private final Numbered<Submitted> rounds = new Numbered<>();
  private final Map<Long, Boolean> misdated = new HashMap<>();

  /** One model's round. A hub may leave the target or the horizon to be worked out. */
  record Submitted(
      HubTask task,
      String model,
      long issuedAt,
      @Nullable Long target,
      @Nullable Integer horizon) {}

  private HubModelOutput(Sheet sheet, HubFiles.Submission file, Hub hub, ReadOptions options) {
    this.sheet = sheet;
    this.file = file;
    this.hub = hub;
    issued = sheet.requireColumn(ISSUE_DATES);
    horizon = sheet.column("horizon");
    targetDate =
        horizon < 0
            ? sheet.requireColumn("target_end_date", "target_date")
            : sheet.column("target_end_date", "target_date");
    outputType = sheet.requireColumn("output_type");
    outputId = sheet.requireColumn("output_type_id");
    value = sheet.requireColumn("value");
    modelId = sheet.column("model_id");
    issueDates = new TimeColumn(sheet, issued, -1, options, targetDate);
    targetDates = targetDate < 0 ? null : new TimeColumn(sheet, targetDate, -1, options, issued);
    Stream.concat(
            Stream.of(HubTask.TARGET, HubTask.LOCATION),
            sheet.header().stream().map(Sheet::plain).sorted())
        .filter(
            name ->
                !NO_TASK.contains(name)
                    && sheet.column(name) >= 0
                    && !sheet.isRowIndex(sheet.column(name)))
        .forEach(name -> taskColumns.putIfAbsent(name, sheet.column(name)));
    if (taskColumns.isEmpty()) {
      throw SourceException.broken(
          sheet.name(), "has no target or location column, only " + sheet.columnList());
    }
  }

  public static boolean fits(Sheet sheet) {
    return sheet.column("output_type") >= 0 && sheet.column("output_type_id") >= 0;
  }

  static void read(Sheet sheet, HubFiles.Submission submission, Hub hub, ReadOptions options) {
    HubModelOutput file = new HubModelOutput(sheet, submission, hub, options);
    try (Sorter<KeyedRow> sorter = KeyedRow.sorter(Sorter.BUDGET)) {
      sheet.forEach(row -> file.add(row, sorter));
      long done = -1;
      for (Merged<KeyedRow> rows = sorter.sorted(); rows.hasNext(); ) {
        KeyedRow first = rows.next();
        List<Sheet.Line> group = first.withItsLike(rows, sheet);
        if (first.keys()[0] != done) {
          done = first.keys()[0];
          file.emit(file.rounds.get((int) done), OUTPUT_TYPES.get((int) first.keys()[1]), group);
        }
      }
    }
  }

  private void add(Sheet.Line row, Sorter<KeyedRow> sorter) {
    String typeName = row.cell(outputType).toLowerCase(Locale.ROOT);
    int type = OUTPUT_TYPES.indexOf(typeName);
    if (type < 0) {
      hub.summary().skipped("rows of output type " + Text.cut(row.cell(outputType), 40));
    } else if (typeName.equals("cdf") && !Numbers.looksNumeric(row.cell(outputId))) {
      hub.summary().skipped("rows of output type cdf whose thresholds are not numbers");
    } else {
      Submitted round = round(row);
      if (round != null && !hub.excludes(round.model)) {
        sorter.add(KeyedRow.of(row, rounds.numberOf(round), type));
      }
    }
  }

  /** Null, and counted, for a row that is not a forecast of a date at a horizon of 0 or more. */
  private @Nullable Submitted round(Sheet.Line row) {
    if ((targetDate >= 0 && Numbers.isBlank(row.cell(targetDate)))
        || (horizon >= 0 && Numbers.isBlank(row.cell(horizon)))) {
      hub.summary().skipped("rows without a target date or a horizon");
      return null;
    }
    Integer steps = horizon < 0 ? null : Hub.horizon(sheet, row, horizon);
    if (steps != null && steps < 0) {
      hub.summary().skipped("rows at negative horizons");
      return null;
    }
    return new Submitted(
        tasks.computeIfAbsent(
            taskColumns.values().stream().map(row::cell).toList(), cells -> task(row)),
        modelId < 0 ? file.model() : row.cell(modelId),
        issueDates.instant(row).toEpochMilli(),
        targetDates == null ? null : targetDates.instant(row).toEpochMilli(),
        steps);
  }

  private HubTask task(Sheet.Line row) {
    Map<String, String> ids = new LinkedHashMap<>();
    taskColumns.forEach((name, column) -> ids.put(name, HubTask.id(name, row.cell(column))));
    ids.forEach((name, id) -> hub.spellings().note(name, id, sheet.name(), false));
    return new HubTask(
        ids,
        new HubTask.Columns(
            sheet.plainName(issued),
            horizon < 0 ? null : sheet.plainName(horizon),
            targetDate < 0 ? null : sheet.plainName(targetDate)));
  }

  private void emit(Submitted round, String type, List<Sheet.Line> rows) {
    try {
      if (misdated.computeIfAbsent(round.issuedAt, time -> isMisdated(time, rows.get(0)))) {
        throw Reason.INVALID.because(
            sheet.title(issued),
            rows.get(0).cell(issued) + " is not the date of its file, " + sheet.fileName());
      }
      hub.add(round, type, distribution(type, rows), rows.get(0).place());
    } catch (RefusedException refusal) {
      String target =
          round.target == null ? null : Times.target(Instant.ofEpochMilli(round.target));
      hub.reject(Sheet.rejected(round.task.series(), round.horizon, target, rows, refusal));
    }
  }

  /**
   * A row with an earlier date was made with hindsight. Later dates are let pass only in a model's
   * one file, if that starts on its own date: it is then a whole season's rounds.
   */
  private boolean isMisdated(long issuedAt, Sheet.Line row) {
    Instant named = file.date() == null ? null : Times.parse(file.date());
    if (named == null
        || sheet.columns(ISSUE_DATES).stream()
            .anyMatch(column -> row.cell(column).equals(file.date()))) {
      return false;
    }
    LongPredicate onTheDay = time -> Math.floorDiv(time - named.toEpochMilli(), Cadence.DAY) == 0;
    if (onTheDay.test(issuedAt)) {
      return false;
    }
    return issuedAt < named.toEpochMilli()
        || !file.alone()
        || rounds.values().stream().mapToLong(Submitted::issuedAt).noneMatch(onTheDay);
  }

  private Distribution distribution(String type, List<Sheet.Line> rows) {
    double[] values = numbers(rows, value);
    return switch (type) {
      case "quantile" -> Quantiles.of(numbers(rows, outputId), values);
      case "sample" -> Sample.of(values);
      case "cdf" -> fromCdf(numbers(rows, outputId), values);
      case "pmf" -> {
        Map<String, Double> probabilities = new HashMap<>();
        for (int i = 0; i < values.length; i++) {
          if (probabilities.put(rows.get(i).cell(outputId), values[i]) != null) {
            throw Reason.INVALID.because(
                "output_type_id", "'" + rows.get(i).cell(outputId) + "' is listed twice");
          }
        }
        yield Categorical.of(probabilities);
      }
      default -> {
        if (values.length > 1) {
          throw Reason.INVALID.because(
              "output_type", "the round has " + values.length + " " + type + "s");
        }
        yield Sample.point(values[0]);
      }
    };
  }

  /** Each threshold is the quantile at its probability. */
  private static Distribution fromCdf(double[] thresholds, double[] probabilities) {
    SortedMap<Double, Double> cdf = new TreeMap<>();
    for (int i = 0; i < thresholds.length; i++) {
      if (cdf.put(thresholds[i], probabilities[i]) != null) {
        throw Reason.INVALID.because("output_type_id", thresholds[i] + " is listed twice");
      }
    }
    SortedMap<Double, Double> quantiles = new TreeMap<>();
    double below = 0;
    for (Map.Entry<Double, Double> knot : cdf.entrySet()) {
      double level = knot.getValue() + 0.0;
      if (level < below - ROUNDING || level > 1 + ROUNDING) {
        throw Reason.INVALID.because(
            "value", "a cdf must rise from 0 to 1, but is " + level + " at " + knot.getKey());
      }
      below = Math.max(below, Math.min(level, 1));
      // Levels must differ, so a flat stretch rises by the least that it can. At 0 only its last
      // threshold matters, and at 1 its first.
      double free =
          below == 0 || quantiles.isEmpty()
              ? below
              : Math.max(below, Math.nextUp(quantiles.lastKey()));
      if (free <= 1) {
        quantiles.put(free, knot.getKey());
      }
    }
    return Quantiles.of(
        quantiles.keySet().stream().mapToDouble(Double::doubleValue).toArray(),
        quantiles.values().stream().mapToDouble(Double::doubleValue).toArray());
  }

  private double[] numbers(List<Sheet.Line> rows, int column) {
    return rows.stream().mapToDouble(row -> sheet.number(row, column)).toArray();
  }
}
