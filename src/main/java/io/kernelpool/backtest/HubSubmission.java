package io.kernelpool.backtest;

import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.kernelpool.distribution.Categorical;
import io.kernelpool.event.PooledForecast;
import io.kernelpool.event.RoundId;
import io.kernelpool.source.HubTask;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes each round's last pooled quantiles or probabilities as one model's hub submission. */
public final class HubSubmission {
  private static final List<String> OWN_COLUMNS =
      List.of(
          "reference_date", "horizon", "target_end_date", "output_type", "output_type_id", "value");

  private final Path folder;
  private final String model;
  private final Map<String, HubTask> tasks;
  private final Map<RoundId, Entry> latest = new LinkedHashMap<>();

  private record Entry(
      RoundId round, String referenceDate, String outputType, Map<String, Double> values) {}

  public HubSubmission(Path hub, String model, Map<String, HubTask> tasks) {
    this.folder = hub.resolve("model-output").resolve(model);
    this.model = model;
    this.tasks = tasks;
  }

  public void add(PooledForecast pooled) {
    if (!tasks.containsKey(pooled.round().series())) {
      return;
    }
    Map<String, Double> values = new LinkedHashMap<>();
    for (int i = 0; i < pooled.summary().levels().length; i++) {
      values.put(plain(pooled.summary().levels()[i]), pooled.summary().quantiles()[i]);
    }
    String type = "quantile";
    if (pooled.distribution().distribution() instanceof Categorical categorical) {
      type = "pmf";
      values.putAll(categorical.probabilities());
    }
    String date =
        LocalDate.ofInstant(Instant.ofEpochMilli(pooled.issuedAt()), ZoneOffset.UTC).toString();
    latest.put(pooled.round(), new Entry(pooled.round(), date, type, values));
  }

  /** One file per reference date. */
  public void write() throws IOException {
    Files.createDirectories(folder);
    List<String> taskColumns =
        tasks.values().stream().flatMap(task -> task.ids().keySet().stream()).distinct().toList();
    for (Map.Entry<String, List<Entry>> day :
        latest.values().stream().collect(Collectors.groupingBy(Entry::referenceDate)).entrySet()) {
      try (CsvWriter csv =
          CsvWriter.builder()
              .lineDelimiter(LineDelimiter.LF)
              .build(folder.resolve(day.getKey() + "-" + model + ".csv"))) {
        csv.writeRecord(
            Stream.concat(taskColumns.stream().map(HubSubmission::asText), OWN_COLUMNS.stream())
                .toList());
        day.getValue().forEach(entry -> write(csv, entry, taskColumns));
      }
    }
  }

  private void write(CsvWriter csv, Entry entry, List<String> taskColumns) {
    Map<String, String> ids = requireNonNull(tasks.get(entry.round.series())).ids();
    entry.values.forEach(
        (id, value) -> {
          List<String> row = new ArrayList<>();
          taskColumns.forEach(column -> row.add(asText(ids.getOrDefault(column, ""))));
          row.addAll(
              List.of(
                  entry.referenceDate,
                  "" + entry.round.horizon(),
                  entry.round.target(),
                  entry.outputType,
                  asText(id),
                  plain(value)));
          csv.writeRecord(row);
        });
  }

  private static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }

  /** A spreadsheet would run a cell that starts like a formula; a leading quote stops it. */
  private static String asText(String cell) {
    return cell.matches("(?s)[=+\\-@\\t\\r].*") && !cell.matches("[+-][\\d.]+") ? "'" + cell : cell;
  }
}
