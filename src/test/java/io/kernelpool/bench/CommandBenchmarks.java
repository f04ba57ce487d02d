package io.kernelpool.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.core.math.Vectors;
import io.kernelpool.support.Node;
import io.kernelpool.support.Released;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * Whole commands as a user times them, through the launcher, against release 2 and the NumPy
 * yardsticks. Contenders take turns, and a time is the median turn's.
 */
final class CommandBenchmarks {
  private static final int TURNS = Integer.getInteger("turns", 3);

  private final Path folder;
  private final Path data;

  /** {@code data} is the reference data's folder, with yardsticks.py beside it. */
  CommandBenchmarks(Path folder, Path data) {
    this.folder = folder;
    this.data = data.toAbsolutePath().normalize();
  }

  void run() throws IOException, InterruptedException {
    String flu = "panels/flu-2023.jsonl.gz";
    againstReleaseTwo("tables/inflation-surveys.csv", "--outcome rlz");
    againstReleaseTwo("fx/four-rates.csv", "--only DEXUSUK");
    againstReleaseTwo("fx/four-rates.csv", "--only DEXUSUK --schemes all");
    againstReleaseTwo(flu, "--schemes all --bounds lower=0 --publish auto --group all");
    againstReleaseTwo(
        "fx/hourly/USDCAD.csv.gz", "--bar 1h --forecasters volatility --publish auto --risk 0.99");
    if (!Files.exists(yardsticks())) {
      Benchmarks.print("The NumPy methods are skipped: there is no %s", yardsticks());
      return;
    }
    againstYardstick(flu, "--schemes all --bounds lower=0 --publish auto --group all");
    againstYardstick("fx/hourly/USDCAD.csv.gz", "--bar 1h --forecasters all --publish auto");
  }

  private Path yardsticks() {
    return data.resolveSibling("yardsticks.py");
  }

  private List<String> backtest(List<String> program, String file, String flags) {
    return Stream.of(
            program,
            List.of(
                "backtest",
                data.resolve(file).toString(),
                "--out",
                folder.resolve("out").toString()),
            List.of(flags.split(" ")))
        .flatMap(List::stream)
        .toList();
  }

  private void againstReleaseTwo(String file, String flags)
      throws IOException, InterruptedException {
    double[] times =
        inTurns(
            backtest(List.of(Node.LAUNCHER.toString()), file, flags),
            backtest(List.of(Released.launcher(2).toString()), file, flags));
    Benchmarks.print(
        "%s %s: %.2f s, release 2 %.2f s: %.2f of it",
        file, flags, times[0], times[1], times[0] / times[1]);
  }

  private void againstYardstick(String file, String flags)
      throws IOException, InterruptedException {
    double[] times =
        inTurns(
            backtest(List.of(Node.LAUNCHER.toString()), file, flags),
            List.of("python3", yardsticks().toString(), data.resolve(file).toString()));
    Benchmarks.print(
        "%s %s: %.2f s, yardstick %.2f s: %.1f x",
        file, flags, times[0], times[1], times[0] / times[1]);
  }

  private double[] inTurns(List<String> ours, List<String> theirs)
      throws IOException, InterruptedException {
    double[][] times = new double[2][TURNS];
    for (int turn = 0; turn < TURNS; turn++) {
      times[0][turn] = seconds(ours);
      times[1][turn] = seconds(theirs);
    }
    return new double[] {Vectors.percentile(times[0], 0.5), Vectors.percentile(times[1], 0.5)};
  }

  private double seconds(List<String> command) throws IOException, InterruptedException {
    long started = System.nanoTime();
    Node.Ended ended = Node.run(folder, command);
    double seconds = (System.nanoTime() - started) / 1e9;
    assertThat(ended.status()).as(command + ended.err()).isZero();
    return seconds;
  }
}
