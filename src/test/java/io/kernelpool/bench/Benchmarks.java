package io.kernelpool.bench;

import io.kernelpool.kafka.broker.EmbeddedBroker;
import io.kernelpool.support.Node;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs the benchmarks named in its argument, and prints each figure beside its target. */
public final class Benchmarks {
  private Benchmarks() {}

  public static void main(String[] arguments) throws Exception {
    List<String> parts = List.of(arguments[0].split(","));
    Path folder = Files.createTempDirectory("kernelpool-bench");
    try {
      // The launcher prepares itself on its first run after a build.
      Node.run(folder, List.of(Node.LAUNCHER.toString(), "--version"));
      if (parts.contains("commands")) {
        String data = System.getProperty("data", "");
        print("Whole commands, on %s", data.isEmpty() ? "simulated data" : data);
        new CommandBenchmarks(
                folder,
                data.isEmpty() ? SimulatedData.writeTo(folder.resolve("data")) : Path.of(data))
            .run();
      }
      if (parts.contains("kernels")) {
        kernels(baseline(folder));
      }
      if (parts.contains("work")) {
        WorkBenchmark.main(new String[0]);
      }
      if (parts.contains("growth")) {
        growth();
      }
      if (parts.contains("pipeline") || parts.contains("memory")) {
        try (EmbeddedBroker broker = new EmbeddedBroker(folder.resolve("broker"), 0)) {
          PipelineBenchmarks pipeline = new PipelineBenchmarks(folder, broker.bootstrapServers());
          double fewSeries = Double.NaN;
          if (parts.contains("pipeline")) {
            PipelineBenchmarks.Contest contest = pipeline.compare();
            pipeline(contest.withBare());
            fewSeries = contest.withBare().pool().eventsPerSecond();
            PipelineBenchmarks.Figures old = contest.releaseTwo();
            print(
                "Release 2: %.0f events a second, so %.2f x; median %.0f ms and p99" + " %.0f ms",
                old.eventsPerSecond(),
                contest.withBare().pool().eventsPerSecond() / old.eventsPerSecond(),
                old.medianMillis(),
                old.p99Millis());
          }
          if (parts.contains("memory")) {
            PipelineBenchmarks.Footprint many = pipeline.footprint();
            print(
                "10,000 series, 1 GB heap: %.0f MB resident at most (target: 2048), %.0f events a"
                    + " second",
                many.residentMegabytes(), many.eventsPerSecond());
            if (!Double.isNaN(fewSeries)) {
              print(
                  "That is %.0f%% of the rate with 1,000 series (target: 50%%)",
                  100 * many.eventsPerSecond() / fewSeries);
            }
          }
        }
      }
      if (parts.contains("files")) {
        LargeFiles.run(folder);
      }
      if (parts.contains("prices")) {
        prices(folder, "volatility", 45);
      }
      if (parts.contains("prices-all")) {
        prices(folder, "all", 10);
      }
    } finally {
      PathUtils.deleteDirectory(folder);
    }
  }

  /** The milliseconds that the script named by -Dbaseline prints, a name and a figure a line. */
  private static Map<String, Double> baseline(Path folder)
      throws IOException, InterruptedException {
    String script = System.getProperty("baseline", "");
    if (script.isEmpty()) {
      return Map.of();
    }
    return Node.run(folder, List.of("python3", Path.of(script).toAbsolutePath().toString()))
        .out()
        .lines()
        .map(line -> line.split(" "))
        .collect(Collectors.toMap(words -> words[0], words -> Double.valueOf(words[1])));
  }

  private static void kernels(Map<String, Double> baseline) throws RunnerException {
    Map<String, Double> millis = jmh("samples|energy");
    against(
        "Exchange-rate round, nested windows",
        millis.get("samples nested-1"),
        baseline.get("fx-round"),
        8);
    against(
        "Exchange-rate round, unrelated samples",
        millis.get("samples apart-1"),
        baseline.get("fx-round"),
        8);
    against(
        "Energy terms of 5,000 x 2 draws",
        millis.get("energyTerms"),
        baseline.get("energy-5000x2"),
        8);
    against("Energy round, from JSON", millis.get("energyRound"), baseline.get("energy-5000x2"), 5);
    grows("draws", millis.get("samples apart-1"), millis.get("samples apart-10"), 14);
  }

  private static void growth() throws RunnerException {
    Map<String, Double> millis = jmh("normals|crowd");
    grows("window", millis.get("normals 10-125-0"), millis.get("normals 10-1250-0"), 10);
    grows("members", millis.get("normals 5-125-0"), millis.get("normals 50-125-0"), 150);
    grows("series", millis.get("crowd 100"), millis.get("crowd 1000"), 1.5);
    grows("history", millis.get("normals 10-125-0"), millis.get("normals 10-125-200000"), 1.5);
  }

  private static void prices(Path folder, String forecasters, int target) throws IOException {
    try (EmbeddedBroker broker = new EmbeddedBroker(folder.resolve("broker-" + forecasters), 0)) {
      PriceBenchmarks.Markets markets =
          new PriceBenchmarks(folder, broker.bootstrapServers()).compare(forecasters);
      print("30 pairs in one-second bars, --forecasters %s", forecasters);
      throughput("Ticks a second, 100 to a bar", markets.busy(), 60);
      throughput("Ticks a second, 10 to a bar", markets.ordinary(), target);
      latency(markets.ordinary());
    }
  }

  private static void pipeline(PipelineBenchmarks.Comparison both) {
    throughput("Events a second", both, 40);
    latency(both);
  }

  private static void throughput(String what, PipelineBenchmarks.Comparison both, int target) {
    PipelineBenchmarks.Figures bare = both.bare();
    PipelineBenchmarks.Figures pool = both.pool();
    print(
        "%s: %.0f, bare topology %.0f: %.1f%% (target: %d%%)",
        what,
        pool.eventsPerSecond(),
        bare.eventsPerSecond(),
        100 * pool.eventsPerSecond() / bare.eventsPerSecond(),
        target);
  }

  private static void latency(PipelineBenchmarks.Comparison both) {
    PipelineBenchmarks.Figures bare = both.bare();
    PipelineBenchmarks.Figures pool = both.pool();
    print(
        "Latency: median %.0f ms and p99 %.0f ms, bare topology %.0f and %.0f: %.2f x at p99"
            + " (target: 1.5)",
        pool.medianMillis(),
        pool.p99Millis(),
        bare.medianMillis(),
        bare.p99Millis(),
        pool.p99Millis() / bare.p99Millis());
  }

  private static Map<String, Double> jmh(String methods) throws RunnerException {
    Map<String, Double> millis = new HashMap<>();
    for (RunResult result :
        new Runner(
                new OptionsBuilder()
                    .include("KernelBenchmarks\\.(" + methods + ")")
                    .verbosity(VerboseMode.SILENT)
                    .shouldFailOnError(true)
                    .build())
            .run()) {
      Stream<String> parameters =
          result.getParams().getParamsKeys().stream().map(result.getParams()::getParam);
      millis.put(
          Stream.concat(Stream.of(result.getPrimaryResult().getLabel()), parameters)
              .collect(Collectors.joining(" ")),
          result.getPrimaryResult().getScore());
    }
    return millis;
  }

  private static void against(String work, double millis, Double baseline, int target) {
    if (baseline == null) {
      print("%s: %.2f ms", work, millis);
    } else {
      print(
          "%s: %.2f ms, baseline %.2f ms: %.1f x faster (target: %d)",
          work, millis, baseline, baseline / millis, target);
    }
  }

  private static void grows(String what, double before, double after, double target) {
    print(
        "Ten times the %s: %.2f ms to %.2f ms a round, %.2f x (target: at most %s)",
        what, before, after, after / before, target);
  }

  /** The most memory that a process has held so far; 0 once it has ended, or off Linux. */
  static double peakMegabytes(long pid) {
    try {
      return Files.readAllLines(Path.of("/proc/" + pid + "/status")).stream()
          .filter(line -> line.startsWith("VmHWM"))
          .mapToDouble(line -> Double.parseDouble(line.replaceAll("\\D", "")) / 1024)
          .sum();
    } catch (IOException ended) {
      return 0;
    }
  }

  static void print(String format, Object... figures) {
    System.out.println(String.format(Locale.ROOT, format, figures));
  }
}
