package io.kernelpool.source;

import static java.util.Objects.requireNonNull;

import io.kernelpool.distribution.Categorical;
import io.kernelpool.distribution.Distribution;
import io.kernelpool.distribution.Quantiles;
import io.kernelpool.distribution.Reason;
import io.kernelpool.distribution.RefusedException;
import io.kernelpool.distribution.Sample;
import io.kernelpool.event.Forecast;
import io.kernelpool.event.Origin;
import io.kernelpool.event.Rejected;
import io.kernelpool.event.Text;
import io.kernelpool.event.Times;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one file of a hub's model output into forecasts. */
final class HubModelOutput {
  /** In order of preference, where a model gives several for one round. */
  private static final List<String> OUTPUT_TYPES = List.of("quantile", "sample", "pmf", "mean");

  private final Sheet sheet;
  private final Hub hub;
  private final int issued;
  private final int targetDate;
  private final int horizon;
  private final int outputType;
  private final int outputId;
  private final int value;
  private final int modelId;
  private final Map<String, Integer> taskColumns = new LinkedHashMap<>();
  private final Dates dates;

  private record Key(HubTask task, String model, long issuedAt, String target, int horizon) {}

  private HubModelOutput(Sheet sheet, Hub hub, ReadOptions options) {
    this.sheet = sheet;
    this.hub = hub;
    issued = sheet.requireColumn("reference_date", "origin_date", "forecast_date");
    targetDate = sheet.requireColumn("target_end_date", "target_date");
    horizon = sheet.column("horizon");
    outputType = sheet.requireColumn("output_type");
    outputId = sheet.requireColumn("output_type_id");
    value = sheet.requireColumn("value");
    modelId = sheet.column("model_id");
    dates = Dates.inferred(sheet, options.dates(), issued, targetDate);
    List<Integer> known =
        List.of(issued, targetDate, horizon, outputType, outputId, value, modelId);
    Stream.concat(
            Stream.of(HubTask.TARGET, HubTask.LOCATION),
            sheet.header().stream().map(Sheet::plain).sorted())
        .filter(
            name ->
                !name.isEmpty() && !known.contains(sheet.column(name)) && sheet.column(name) >= 0)
        .forEach(name -> taskColumns.putIfAbsent(name, sheet.column(name)));
    if (taskColumns.isEmpty()) {
      throw SourceException.broken(
          sheet.name(), "has no target or location column, only " + sheet.columnList());
    }
  }

  static boolean fits(Sheet sheet) {
    return sheet.column("output_type") >= 0 && sheet.column("output_type_id") >= 0;
  }

  static void read(Sheet sheet, String model, Hub hub, ReadOptions options) {
    HubModelOutput file = new HubModelOutput(sheet, hub, options);
    Map<Key, SortedMap<Integer, List<Sheet.Line>>> rounds = new LinkedHashMap<>();
    for (Sheet.Line row : sheet.rows()) {
      int type = OUTPUT_TYPES.indexOf(row.cell(file.outputType).toLowerCase(Locale.ROOT));
      Key key = type < 0 ? null : file.key(row, model);
      if (type < 0) {
        hub.skipped("rows of output type " + Text.cut(row.cell(file.outputType), 40));
      } else if (key != null && !hub.excludes(key.model)) {
        rounds
            .computeIfAbsent(key, each -> new TreeMap<>())
            .computeIfAbsent(type, each -> new ArrayList<>())
            .add(row);
      }
    }
    rounds.forEach(
        (key, byType) ->
            file.emit(
                key,
                OUTPUT_TYPES.get(byType.firstKey()),
                requireNonNull(byType.get(byType.firstKey()))));
  }

  /** Null, and counted, for a row that is not a forecast of a date at a horizon of 0 or more. */
  private @Nullable Key key(Sheet.Line row, String model) {
    if (Numbers.isBlank(row.cell(targetDate))
        || (horizon >= 0 && Numbers.isBlank(row.cell(horizon)))) {
      hub.skipped("rows without a target date or a horizon");
      return null;
    }
    int steps = horizon < 0 ? 1 : Hub.horizon(sheet, row, horizon);
    if (steps < 0) {
      hub.skipped("rows at negative horizons");
      return null;
    }
    Map<String, String> ids = new LinkedHashMap<>();
    taskColumns.forEach((name, column) -> ids.put(name, HubTask.id(name, row.cell(column))));
    return new Key(
        new HubTask(ids),
        modelId < 0 ? model : row.cell(modelId),
        dates.parse(row, issued).toEpochMilli(),
        Times.target(dates.parse(row, targetDate)),
        steps);
  }

  private void emit(Key key, String type, List<Sheet.Line> rows) {
    Origin.Line place = rows.get(0).place();
    try {
      hub.add(
          key.task,
          new Forecast(
              key.task.series(),
              key.target,
              key.horizon,
              key.model,
              key.issuedAt,
              true,
              distribution(type, rows),
              place));
    } catch (RefusedException refusal) {
      String text =
          rows.stream().map(row -> String.join(",", row.cells())).collect(Collectors.joining("\n"));
      hub.reject(
          new Rejected(
              key.task.series(),
              key.horizon,
              key.target,
              refusal.reason(),
              refusal.getMessage(),
              place,
              new Rejected.Cells(text)));
    }
  }

  private Distribution distribution(String type, List<Sheet.Line> rows) {
    double[] values = numbers(rows, value);
    return switch (type) {
      case "quantile" -> Quantiles.of(numbers(rows, outputId), values);
      case "sample" -> Sample.of(values);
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
          throw Reason.INVALID.because("output_type", "the round has " + values.length + " means");
        }
        yield Sample.point(values[0]);
      }
    };
  }

  private double[] numbers(List<Sheet.Line> rows, int column) {
    return rows.stream()
        .mapToDouble(row -> sheet.numbers().parse(row, column, sheet.header().get(column)))
        .toArray();
  }
}
