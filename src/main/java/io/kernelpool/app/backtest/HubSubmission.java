package io.kernelpool.app.backtest;

import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.writer.CsvWriter;
import io.kernelpool.core.distribution.Categorical;
import io.kernelpool.core.id.RoundId;
import io.kernelpool.engine.result.PooledForecast;
import io.kernelpool.files.hub.HubTask;
import java.io.IOException;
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

/** Writes each round's last pooled quantiles or probabilities as one model's hub submission. */
public final class HubSubmission {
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
      values.put(CsvCells.plain(pooled.summary().levels()[i]), pooled.summary().quantiles()[i]);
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

  /** One file per reference date, with the columns that the hub's own files have. */
  public void write() throws IOException {
    Files.createDirectories(folder);
    List<String> taskColumns =
        tasks.values().stream().flatMap(task -> task.ids().keySet().stream()).distinct().toList();
    for (Map.Entry<String, List<Entry>> day :
        latest.values().stream().collect(Collectors.groupingBy(Entry::referenceDate)).entrySet()) {
      HubTask.Columns dating = task(day.getValue().get(0)).columns();
      List<String> header = new ArrayList<>(taskColumns.stream().map(CsvCells::text).toList());
      header.addAll(dating.those(dating.issued(), dating.horizon(), dating.targetDate()));
      header.addAll(List.of("output_type", "output_type_id", "value"));
      try (CsvWriter csv = CsvCells.writer(folder.resolve(day.getKey() + "-" + model + ".csv"))) {
        csv.writeRecord(header);
        day.getValue().forEach(entry -> write(csv, entry, taskColumns, dating));
      }
    }
  }

  private HubTask task(Entry entry) {
    return requireNonNull(tasks.get(entry.round.series()));
  }

  private void write(CsvWriter csv, Entry entry, List<String> taskColumns, HubTask.Columns dating) {
    List<String> start = new ArrayList<>();
    taskColumns.forEach(
        column -> start.add(CsvCells.text(task(entry).ids().getOrDefault(column, ""))));
    start.addAll(
        dating.those(entry.referenceDate, "" + entry.round.horizon(), entry.round.target()));
    entry.values.forEach(
        (id, value) -> {
          List<String> row = new ArrayList<>(start);
          row.addAll(List.of(entry.outputType, CsvCells.text(id), CsvCells.plain(value)));
          csv.writeRecord(row);
        });
  }
}
