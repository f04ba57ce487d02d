package io.kernelpool.app.backtest;

import static io.kernelpool.pool.round.PoolSettings.LEVELS;

import io.kernelpool.app.summary.Summary;
import io.kernelpool.app.view.Report;
import io.kernelpool.avro.Pooled;
import io.kernelpool.core.math.Lists;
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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Writes a backtest's results: one JSON Lines file per kind, two tables, the summary and the
 * report.
 */
public final class OutputFolder implements Closeable {
  private static final String SUMMARY = "summary.json";
  private static final String REPORT = "report.html";

  /** All that it can write. */
  public static final List<String> FILES =
      Stream.concat(
              Arrays.stream(ResultKind.values()).map(OutputFolder::nameOf),
              Stream.of(PooledCsv.NAME, ScoresCsv.NAME, SUMMARY, REPORT))
          .toList();

  private final Path folder;
  private final Map<ResultKind, OutputStream> files = new EnumMap<>(ResultKind.class);
  private final boolean summarises;
  private final @Nullable PooledCsv pooledCsv;
  private final @Nullable ScoresCsv scoresCsv;
  private final @Nullable Report report;

  /**
   * The default settings give the quantiles' columns; a series with other levels adds its own.
   *
   * @param wanted those of {@link #FILES} that are written
   * @param period what the report covers; the other files have every round
   */
  public OutputFolder(Path folder, Collection<String> wanted, Settings settings, Period period)
      throws IOException {
    ForkJoinPool.commonPool().execute(OutputFolder::loadWriters);
    this.folder = Files.createDirectories(folder);
    summarises = wanted.contains(SUMMARY);
    report = wanted.contains(REPORT) ? new Report(settings, period) : null;
    double[] levels = Lists.toDoubles(settings.defaults().get(LEVELS), Double::doubleValue);
    pooledCsv = wanted.contains(PooledCsv.NAME) ? new PooledCsv(folder, levels) : null;
    scoresCsv = wanted.contains(ScoresCsv.NAME) ? new ScoresCsv(folder) : null;
    for (ResultKind kind : ResultKind.values()) {
      if (wanted.contains(nameOf(kind))) {
        files.put(
            kind,
            new BufferedOutputStream(Files.newOutputStream(folder.resolve(nameOf(kind))), 1 << 16));
      }
    }
  }

  /** Much of a short backtest's time, which another core can spend while the input is read. */
  private static void loadWriters() {
    Json.of(new Pooled());
    Published.JSON.writerFor(Summary.class);
  }

  private static String nameOf(ResultKind kind) {
    return kind + ".jsonl";
  }

  /** As {@link Backtest.Sink#prepare}. */
  public Runnable prepare(Result result) {
    List<Runnable> steps = new ArrayList<>(4);
    OutputStream file = files.get(result.kind());
    if (file != null || report != null) {
      SpecificRecord record = ResultRecords.of(result);
      if (file != null) {
        byte[] json = Json.of(record);
        steps.add(() -> write(file, json));
      }
      if (report != null) {
        steps.add(report.prepare(Published.of(result.kind(), record)));
      }
    }
    if (scoresCsv != null && result instanceof Scores scores) {
      steps.add(scoresCsv.prepare(scores));
    }
    PooledCsv table = pooledCsv;
    if (table != null && result instanceof PooledForecast pooled) {
      steps.add(() -> table.add(pooled));
    } else if (table != null && result instanceof Scores scores) {
      steps.add(() -> table.settled(scores.round()));
    }
    return () -> steps.forEach(Runnable::run);
  }

  private void write(OutputStream file, byte[] json) {
    try {
      file.write(json);
      file.write('\n');
    } catch (IOException problem) {
      throw new UncheckedIOException("Can't write to " + folder, problem);
    }
  }

  public void finish(Summary summary) throws IOException {
    if (summarises) {
      Files.writeString(
          folder.resolve(SUMMARY),
          Published.JSON.writerWithDefaultPrettyPrinter().writeValueAsString(summary) + "\n");
    }
    if (report != null) {
      report.write(folder.resolve(REPORT), summary);
    }
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(
        Stream.concat(files.values().stream(), Stream.of(pooledCsv, scoresCsv))
            .toArray(Closeable[]::new));
  }
}
