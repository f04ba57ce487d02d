package io.kernelpool.source;

import io.kernelpool.distribution.RefusedException;
import io.kernelpool.distribution.Value;
import io.kernelpool.event.Outcome;
import io.kernelpool.event.Rejected;
import io.kernelpool.event.Times;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads one file of a hub's target data: FluSight's truth file, time series or oracle output. */
final class HubTruth {
  private final Sheet sheet;
  private final Hub hub;
  private final Dates dates;
  private final int date;
  private final int value;
  private final int asOf;
  private final int horizon;
  private final int outputType;
  private final boolean vintages;

  private HubTruth(Sheet sheet, Hub hub, ReadOptions options) {
    this.sheet = sheet;
    this.hub = hub;
    date = sheet.requireColumn("target_end_date", "date", "target_date");
    value = sheet.requireColumn("observation", "oracle_value", "value");
    asOf = sheet.column("as_of");
    horizon = isOracle(sheet) ? sheet.column("horizon") : -1;
    outputType = sheet.column("output_type");
    dates = Dates.inferred(sheet, options.dates(), date, asOf);
    vintages = asOf >= 0 && sheet.cells(asOf).distinct().limit(2).count() > 1;
  }

  static boolean isOracle(Sheet sheet) {
    return sheet.column("oracle_value") >= 0;
  }

  /** The outcomes of what was forecast, for the series that {@code wanted} accepts. */
  static List<Outcome> read(Sheet sheet, Hub hub, ReadOptions options, Predicate<String> wanted) {
    HubTruth file = new HubTruth(sheet, hub, options);
    String impliedTarget =
        sheet.column(HubTask.TARGET) < 0 ? hub.targetOfUnlabelledTruth(sheet.name()) : "";
    if (impliedTarget == null) {
      return List.of();
    }
    Map<String, Integer> taskColumns = new LinkedHashMap<>();
    hub.taskColumns().forEach(name -> taskColumns.put(name, sheet.column(name)));
    List<Outcome> outcomes = new ArrayList<>();
    for (Sheet.Line row : sheet.rows()) {
      Map<String, String> ids = new LinkedHashMap<>();
      taskColumns.forEach(
          (name, column) ->
              ids.put(
                  name,
                  column >= 0
                      ? HubTask.id(name, row.cell(column))
                      : name.equals(HubTask.TARGET) ? impliedTarget : ""));
      String series = new HubTask(ids).series();
      try {
        Outcome outcome = wanted.test(series) ? file.outcome(row, series) : null;
        if (outcome != null) {
          outcomes.add(outcome);
        }
      } catch (RefusedException refusal) {
        hub.reject(
            Rejected.of(new Rejected.Cells(String.join(",", row.cells())), row.place(), refusal));
      }
    }
    return outcomes;
  }

  private @Nullable Outcome outcome(Sheet.Line row, String series) {
    String type = outputType < 0 ? "" : row.cell(outputType).toLowerCase(Locale.ROOT);
    if (type.equals("cdf") || Numbers.isBlank(row.cell(value)) || Numbers.isBlank(row.cell(date))) {
      hub.skipped("rows of truth without a dated value");
      return null;
    }
    double number = sheet.numbers().parse(row, value, sheet.header().get(value));
    boolean isLabel = type.equals("pmf");
    if (isLabel && number != 1) {
      return null;
    }
    Instant day = dates.parse(row, date);
    Integer steps =
        horizon < 0 || Numbers.isBlank(row.cell(horizon)) ? null : Hub.horizon(sheet, row, horizon);
    if (!hub.wasForecast(series, Times.target(day), steps, isLabel)) {
      hub.skipped("rows of truth that nobody forecast");
      return null;
    }
    Instant observed =
        vintages && !Numbers.isBlank(row.cell(asOf))
            ? dates.parse(row, asOf)
            : day.plus(Duration.ofDays(1));
    Value happened =
        isLabel
            ? new Value.Label(row.cell(sheet.requireColumn("output_type_id")))
            : new Value.Scalar(number);
    return new Outcome(
        series, Times.target(day), steps, observed.toEpochMilli(), happened, row.place());
  }
}
