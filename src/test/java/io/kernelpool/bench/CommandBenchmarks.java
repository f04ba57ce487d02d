package io.kernelpool.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.core.math.Lists;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.support.Node;
import io.kernelpool.support.Released;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;

/**
 * Whole commands as a user times them, through the launcher, against release 2 and any NumPy
 * scripts that lie beside the data. Contenders take turns, and a figure is the median turn's.
 */
final class CommandBenchmarks {
  private static final int TURNS = Integer.getInteger("turns", 3);

  /** A command of a second or so varies most, and costs least to repeat. */
  private static final int SHORT_TURNS = 5 * TURNS;

  private static final String BARS = "--bar 1h --publish auto --risk 0.99 --forecasters ";

  private final Path folder;
  private final Path data;

  private record Cost(
      double seconds, double peakMegabytes, double megabytes, double pooledMegabytes) {}

  /** {@code data} is laid out as {@link SimulatedData} makes it. */
  CommandBenchmarks(Path folder, Path data) {
    this.folder = folder;
    this.data = data.toAbsolutePath().normalize();
  }

  void run() throws IOException, InterruptedException {
    compare(
        SimulatedData.HOURLY, BARS + "volatility", "ranges.py", TURNS, "0.4, and 0.4 of the bytes");
    compare(SimulatedData.HOURLY, BARS + "all", "yardsticks.py", TURNS, "0.5");
    compare(SimulatedData.SEASON, "--publish auto --group all", "yardsticks.py", TURNS, "0.8");
    compare(SimulatedData.TABLE, "--outcome rlz", "", SHORT_TURNS, "1");
    compare(SimulatedData.DAILY, "--only DEXUSUK", "", TURNS, "1");
    compare(SimulatedData.DAILY, "--only DEXUSUK --schemes all", "", TURNS, "1");
  }

  private void compare(String file, String flags, String script, int turns, String target)
      throws IOException, InterruptedException {
    String input = data.resolve(file).toString();
    Path peer = data.resolveSibling(script);
    Path released = Released.launcher(2);
    List<Cost> ours = new ArrayList<>();
    List<Cost> theirs = new ArrayList<>();
    List<Cost> peers = new ArrayList<>();
    for (int turn = 0; turn < turns; turn++) {
      ours.add(measure(backtest(Node.LAUNCHER, input, flags)));
      theirs.add(measure(backtest(released, input, flags)));
      if (Files.isRegularFile(peer)) {
        peers.add(measure(List.of("python3", peer.toString(), input)));
      }
    }
    Benchmarks.print("%s %s (target: at most %s)", file, flags, target);
    print("Seconds", ours, theirs, Cost::seconds);
    print("MB written", ours, theirs, Cost::megabytes);
    print("MB of pooled.jsonl", ours, theirs, Cost::pooledMegabytes);
    print("MB resident at most", ours, theirs, Cost::peakMegabytes);
    if (!peers.isEmpty()) {
      double seconds = median(peers, Cost::seconds);
      Benchmarks.print(
          "  NumPy: %.2f s, so %.1f times as long", seconds, median(ours, Cost::seconds) / seconds);
    }
  }

  private static void print(
      String what, List<Cost> ours, List<Cost> theirs, ToDoubleFunction<Cost> figure) {
    double own = median(ours, figure);
    double old = median(theirs, figure);
    Benchmarks.print("  %s: %.2f, release 2 %.2f: %.2f of it", what, own, old, own / old);
  }

  private static double median(List<Cost> costs, ToDoubleFunction<Cost> figure) {
    return Vectors.percentile(Lists.toDoubles(costs, figure), 0.5);
  }

  private List<String> backtest(Path launcher, String input, String flags) {
    return Stream.concat(
            Stream.of(launcher.toString(), "backtest", input, "--out", out().toString()),
            Stream.of(flags.split(" ")))
        .toList();
  }

  private Path out() {
    return folder.resolve("out");
  }

  private Cost measure(List<String> command) throws IOException, InterruptedException {
    PathUtils.cleanDirectory(Files.createDirectories(out()));
    Path log = folder.resolve("command.log");
    long started = System.nanoTime();
    Process process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    double peak = 0;
    while (!process.waitFor(50, TimeUnit.MILLISECONDS)) {
      peak = Math.max(peak, Benchmarks.peakMegabytes(process.pid()));
    }
    double seconds = (System.nanoTime() - started) / 1e9;
    assertThat(process.exitValue()).as(command + Files.readString(log)).isZero();
    return new Cost(
        seconds,
        peak,
        PathUtils.sizeOfDirectory(out()) / 1e6,
        out().resolve("pooled.jsonl").toFile().length() / 1e6);
  }
}
