package io.kernelpool.backtest;

import static java.util.Objects.requireNonNull;

import io.kernelpool.event.PooledForecast;
import io.kernelpool.event.Result;
import io.kernelpool.event.ResultKind;
import io.kernelpool.event.Scores;
import io.kernelpool.event.TrackId;
import io.kernelpool.pool.PoolSettings;
import io.kernelpool.view.Board;
import io.kernelpool.view.Page;
import io.kernelpool.view.Published;
import io.kernelpool.view.Views;
import io.kernelpool.wire.Json;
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
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Writes a backtest's results: one JSON Lines file per kind, two tables, the summary and the
 * report.
 */
public final class OutputFolder implements Closeable {
  /** Keeps the report to a size that a browser opens quickly. */
  private static final int REPORT_ROUNDS = 24_000;

  private final Path folder;
  private final Map<ResultKind, OutputStream> files = new EnumMap<>(ResultKind.class);
  private final PooledCsv pooledCsv;
  private final ScoresCsv scoresCsv;
  private final Board board = new Board(REPORT_ROUNDS);

  /** What the report's page is given in place of the HTTP API. */
  private record Report(Views.Tracks overview, List<Views.Detail> details, Summary summary) {}

  /** {@code usual} gives the quantiles' columns; a series with other levels adds its own. */
  public OutputFolder(Path folder, PoolSettings usual) throws IOException {
    this.folder = Files.createDirectories(folder);
    pooledCsv =
        new PooledCsv(folder, usual.levels().stream().mapToDouble(Double::doubleValue).toArray());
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
    byte[] json = Json.of(result);
    OutputStream file = requireNonNull(files.get(result.kind()));
    try {
      Published shown = Published.parse(result.kind(), json);
      return () -> write(file, json, shown);
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  private void write(OutputStream file, byte[] json, @Nullable Published shown) {
    try {
      file.write(json);
      file.write('\n');
    } catch (IOException problem) {
      throw new UncheckedIOException("Can't write to " + folder, problem);
    }
    if (shown != null) {
      board.add(shown);
    }
  }

  public void finish(Summary summary) throws IOException {

    Files.writeString(
        folder.resolve("summary.json"),
        Published.JSON.writerWithDefaultPrettyPrinter().writeValueAsString(summary) + "\n");
    Views.Tracks overview = board.tracks("", Integer.MAX_VALUE);
    List<Views.Detail> details =
        overview.tracks().stream()
            .map(track -> requireNonNull(board.track(new TrackId(track.series(), track.horizon()))))
            .toList();
    Files.writeString(
        folder.resolve("report.html"), Page.holding(new Report(overview, details, summary)));
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(
        Stream.concat(files.values().stream(), Stream.of(pooledCsv, scoresCsv))
            .toArray(Closeable[]::new));
  }
}
