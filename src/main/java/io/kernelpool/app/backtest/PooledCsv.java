package io.kernelpool.app.backtest;

import de.siegmar.fastcsv.writer.CsvWriter;
import io.kernelpool.core.distribution.Categorical;
import io.kernelpool.core.id.RoundId;
import io.kernelpool.engine.result.PooledForecast;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Writes each round's last pooled revision as a row: when it settles, or else at the end. */
final class PooledCsv implements Closeable {
  static final String NAME = "pooled.csv";

  private static final List<String> COMMON =
      List.of("series", "horizon", "target", "scheme", "mean", "sd", "disagreement");

  /** Labels and coordinates past this many are only in pooled.jsonl. */
  private static final int MOST_COLUMNS = 1000;

  private final Path file;
  private final CsvWriter csv;
  private final double[] usualLevels;
  private final Map<String, Integer> columns = new LinkedHashMap<>();
  private final int firstWidth;
  private final Unsettled<Row> open = new Unsettled<>();

  /**
   * A round's cells.
   *
   * @param quantiles at the usual levels, or none
   * @param others by column, for other levels, a vector's coordinates and labels' probabilities
   */
  private record Row(String[] common, double[] quantiles, Map<String, Double> others) {}

  PooledCsv(Path folder, double[] usualLevels) throws IOException {
    file = folder.resolve(NAME);
    this.usualLevels = usualLevels;
    Stream.concat(COMMON.stream(), Arrays.stream(usualLevels).mapToObj(PooledCsv::columnOf))
        .forEach(name -> columns.put(name, columns.size()));
    firstWidth = columns.size();
    csv = CsvCells.writer(file);
    csv.writeRecord(columns.keySet());
  }

  private static String columnOf(double level) {
    return "q" + CsvCells.plain(level);
  }

  /** Takes a round's newest revision. */
  void add(PooledForecast pooled) {
    PooledForecast.Summary summary = pooled.summary();
    boolean scalar = summary.mean().length == 1;
    String[] common = {
      CsvCells.text(pooled.round().series()),
      String.valueOf(pooled.round().horizon()),
      CsvCells.text(pooled.round().target()),
      pooled.scheme(),
      scalar ? CsvCells.number(summary.mean()[0]) : "",
      scalar && summary.sd().length == 1 ? CsvCells.number(summary.sd()[0]) : "",
      CsvCells.number(pooled.disagreement())
    };
    boolean usual = Arrays.equals(summary.levels(), usualLevels);
    open.put(
        pooled,
        usual
            ? new Row(common, summary.quantiles(), Map.of())
            : new Row(common, new double[0], others(pooled)));
  }

  private static Map<String, Double> others(PooledForecast pooled) {
    PooledForecast.Summary summary = pooled.summary();
    Map<String, Double> cells = new LinkedHashMap<>();
    for (int i = 0; i < summary.levels().length; i++) {
      cells.put(columnOf(summary.levels()[i]), summary.quantiles()[i]);
    }
    for (int i = 0;
        summary.mean().length > 1 && i < Math.min(summary.mean().length, MOST_COLUMNS);
        i++) {
      cells.put("mean_" + (i + 1), summary.mean()[i]);
      if (i < summary.sd().length) {
        cells.put("sd_" + (i + 1), summary.sd()[i]);
      }
    }
    if (pooled.distribution().distribution() instanceof Categorical categorical) {
      categorical
          .labels()
          .forEach(label -> cells.put("p_" + label, categorical.probability(label)));
    }
    return cells;
  }

  /** A settled round is never pooled again. */
  void settled(RoundId round) {
    Row row = open.settle(round, (series, passed) -> write(passed));
    if (row != null) {
      write(row);
    }
  }

  private void write(Row row) {
    for (String name : row.others.keySet()) {
      if (columns.size() < firstWidth + MOST_COLUMNS) {
        columns.putIfAbsent(name, columns.size());
      }
    }
    String[] cells = Arrays.copyOf(row.common, columns.size());
    for (int i = 0; i < row.quantiles.length; i++) {
      cells[COMMON.size() + i] = CsvCells.number(row.quantiles[i]);
    }
    row.others.forEach(
        (name, value) -> {
          Integer column = columns.get(name);
          if (column != null) {
            cells[column] = CsvCells.number(value);
          }
        });
    csv.writeRecord(cells);
  }

  /** Adds the rounds that are still open, and any columns that came after the header. */
  @Override
  public void close() throws IOException {
    open.forEach((series, row) -> write(row));
    csv.close();
    if (columns.size() > firstWidth) {
      CsvCells.rewrite(
          file,
          List.copyOf(columns.keySet()),
          cells ->
              Stream.concat(cells.stream(), Stream.generate(() -> ""))
                  .limit(columns.size())
                  .toList());
    }
  }
}
