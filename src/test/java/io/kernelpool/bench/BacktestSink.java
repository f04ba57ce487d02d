package io.kernelpool.bench;

import io.kernelpool.app.backtest.OutputFolder;
import io.kernelpool.app.summary.Summariser;
import io.kernelpool.core.text.Period;
import io.kernelpool.engine.result.Result;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.pool.round.PoolSettings;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.file.PathUtils;

/** All that {@code backtest --out} does with a result: the files, the report and the summary. */
final class BacktestSink implements Consumer<Result>, Closeable {
  private final Path folder = Files.createTempDirectory("kernelpool-bench");
  private final OutputFolder files =
      new OutputFolder(
          folder, OutputFolder.FILES, Settings.of(PoolSettings.builder().build()), Period.ALL);
  private final Summariser summariser;

  BacktestSink(PoolSettings settings) throws IOException {
    summariser = new Summariser(Settings.of(settings), Period.ALL);
  }

  @Override
  public void accept(Result result) {
    files.prepare(result).run();
    if (result instanceof Scores scores) {
      summariser.add(scores);
    }
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(files, summariser);
    PathUtils.deleteDirectory(folder);
  }
}
