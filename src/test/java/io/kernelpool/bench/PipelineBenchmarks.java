package io.kernelpool.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.distribution.Vectors;
import io.kernelpool.event.ResultKind;
import io.kernelpool.stream.BareTopology;
import io.kernelpool.stream.FullWindows;
import io.kernelpool.stream.Pause;
import io.kernelpool.stream.Topics;
import io.kernelpool.support.Kafka;
import io.kernelpool.support.Node;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The service as a process beside a real broker, against the bare topology in the same place. */
final class PipelineBenchmarks {
  private static final int SERIES = 1000;
  private static final int MANY_SERIES = 10_000;
  private static final int WARM_UP_ROUNDS = 130;
  private static final int TIMED_ROUNDS = 40;
  private static final int LATENCY_ROUNDS = 3000;

  private final Path folder;
  private final String servers;

  record Figures(double eventsPerSecond, double medianMillis, double p99Millis) {}

  PipelineBenchmarks(Path folder, String servers) {
    this.folder = folder;
    this.servers = servers;
  }

  Figures bare() throws IOException {
    Process bare =
        new ProcessBuilder(
                Node.java(),
                "-Xmx1g",
                "-cp",
                System.getProperty("java.class.path"),
                BareTopology.class.getName(),
                servers,
                "bare.",
                folder.resolve("bare").toString())
            .inheritIO()
            .start();
    try {
      return measure("bare.");
    } finally {
      bare.destroyForcibly().onExit().join();
    }
  }

  Figures service() throws IOException {
    try (Node node = start("pool.")) {
      return measure("pool.");
    }
  }

  private Node start(String prefix) throws IOException {
    // With its members listed, even a first round is published once, and without waiting.
    String members =
        IntStream.range(0, LoadGenerator.MEMBERS)
            .mapToObj(member -> "member-" + member)
            .collect(Collectors.joining(","));
    return new Node(
            folder.resolve(prefix),
            "1g",
            "--bootstrap-servers",
            servers,
            "--topic-prefix",
            prefix,
            "--members",
            members)
        .awaitReady();
  }

  /** The warm-up fills the windows and the JIT compiler's work is done by its end. */
  private Figures measure(String prefix) {
    try (LoadGenerator load = new LoadGenerator(servers, new Topics(prefix), SERIES, 0)) {
      load.queue(WARM_UP_ROUNDS);
      load.awaitAll();
      long started = System.nanoTime();
      load.queue(TIMED_ROUNDS);
      load.awaitAll();
      double seconds = (System.nanoTime() - started) / 1e9;
      // Lets the last outcomes run out their grace.
      Pause.of(Duration.ofSeconds(10));
      double[] millis = load.latencies(100, LATENCY_ROUNDS);
      return new Figures(
          TIMED_ROUNDS * SERIES * (LoadGenerator.MEMBERS + 1) / seconds,
          Vectors.percentile(millis, 0.5),
          Vectors.percentile(millis, 0.99));
    }
  }

  /**
   * Peak resident megabytes under a 1 GB heap, once 10,000 series have full windows; Linux only.
   */
  double residentMegabytes() throws IOException {
    FullWindows.seed(
        new Kafka(servers, "many.").cluster(),
        MANY_SERIES,
        IntStream.range(0, WARM_UP_ROUNDS)
            .boxed()
            .flatMap(
                round ->
                    Workloads.normalRound(
                        0, round, LoadGenerator.MEMBERS, new Random(round * 7919L))
                        .stream())
            .toList());
    try (Node node = start("many.");
        LoadGenerator load =
            new LoadGenerator(servers, new Topics("many."), MANY_SERIES, WARM_UP_ROUNDS)) {
      load.queue(4);
      load.awaitAll();
      assertThat(new Kafka(servers, "many.").results(ResultKind.WEIGHTS, MANY_SERIES))
          .allMatch(weights -> weights.get("rounds").asInt() == 125);
      return Files.readAllLines(Path.of("/proc/" + node.pid() + "/status")).stream()
          .filter(line -> line.startsWith("VmHWM"))
          .mapToDouble(line -> Double.parseDouble(line.replaceAll("\\D", "")) / 1024)
          .findFirst()
          .orElseThrow();
    }
  }
}
