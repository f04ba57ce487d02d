package io.kernelpool.app.backtest;

import static io.kernelpool.pool.round.PoolSettings.LEVELS;
import static java.util.Objects.requireNonNull;

import io.kernelpool.app.summary.Summary;
import io.kernelpool.app.view.Report;
import io.kernelpool.core.text.Period;
import io.kernelpool.engine.result.PooledForecast;
import io.kernelpool.engine.result.Result;
import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.wire.Published;
import io.kernelpool.wire.json.Json;
import io.kernelpool.wire.json.ResultRecords;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.commons.io.IOUtils;

/**
 * Writes a backtest's results: one JSON Lines file per kind, two tables, the summary and the
 * report.
 */
public final class OutputFolder implements Closeable {
  private final Path folder;
  private final Map<ResultKind, OutputStream> files = new EnumMap<>(ResultKind.class);
  private final PooledCsv pooledCsv;
  private final ScoresCsv scoresCsv;
  private final Report report;

  /**
   * The default settings give the quantiles' columns; a series with other levels adds its own.
   *
   * @param period what the report covers; the other files have every round
   */
  public OutputFolder(Path folder, Settings settings, Period period) throws IOException {
    report = new Report(settings, period);
    this.folder = Files.createDirectories(folder);
    pooledCsv =
        new PooledCsv(
            folder,
            settings.defaults().get(LEVELS).stream().mapToDouble(Double::doubleValue).toArray());
    scoresCsv = new ScoresCsv(folder);
    for (ResultKind kind : ResultKind.values()) {
      files.put(
          kind,
          new BufferedOutputStream(
              Files.newOutputStream(folder.resolve(kind + ".jsonl")), 1 << 16));
    }
  }

  /** The files of results, any of which a user might give as an input. */
  public static List<String> fileNames() {
    return Stream.concat(
            Arrays.stream(ResultKind.values()).map(kind -> kind + ".jsonl"),
            Stream.of(PooledCsv.NAME, ScoresCsv.NAME))
        .toList();
  }

  /** As {@link Backtest.Sink#prepare}. */
  public Runnable prepare(Result result) {
    Runnable record = prepareRecord(result);
    if (result instanceof PooledForecast pooled) {
      return () -> {
        record.run();
        pooledCsv.add(pooled);
      };
    }
    if (result instanceof Scores scores) {
      Runnable rows = scoresCsv.prepare(scores);
      return () -> {
        record.run();
        rows.run();
        pooledCsv.settled(scores.round());
      };
    }
    return record;
  }

  private Runnable prepareRecord(Result result) {
    SpecificRecord record = ResultRecords.of(result);
    byte[] json = Json.of(record);
    OutputStream file = requireNonNull(files.get(result.kind()));
    Runnable shown = report.prepare(Published.of(result.kind(), record));
    return () -> write(file, json, shown);
  }

  private void write(OutputStream file, byte[] json, Runnable shown) {
    try {
      file.write(json);
      file.write('\n');
    } catch (IOException problem) {
      throw new UncheckedIOException("Can't write to " + folder, problem);
    }
    shown.run();
  }

  public void finish(Summary summary) throws IOException {
    Files.writeString(
        folder.resolve("summary.json"),
        Published.JSON.writerWithDefaultPrettyPrinter().writeValueAsString(summary) + "\n");
    report.write(folder.resolve("report.html"), summary);
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(
        Stream.concat(files.values().stream(), Stream.of(pooledCsv, scoresCsv))
            .toArray(Closeable[]::new));
  }
}
