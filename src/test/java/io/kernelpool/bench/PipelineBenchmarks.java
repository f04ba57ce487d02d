package io.kernelpool.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.core.math.Vectors;
import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.kafka.FullWindows;
import io.kernelpool.kafka.cluster.Pause;
import io.kernelpool.kafka.cluster.Topics;
import io.kernelpool.kafka.topology.BareTopology;
import io.kernelpool.support.Kafka;
import io.kernelpool.support.Node;
import io.kernelpool.support.Released;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The service as a process beside a real broker, against the bare topology and release 2 in the
 * same place. They take turns, so that a slow spell of the machine falls on all.
 */
final class PipelineBenchmarks {
  private static final int SERIES = 1000;
  private static final int MANY_SERIES = 10_000;
  private static final int FULL_WINDOW = 130;
  private static final int TURNS = Integer.getInteger("turns", 3);
  private static final int ROUNDS_A_TURN = 40;

  /** The bare topology needs more rounds to be as warm, and to be timed for as long. */
  private static final int BARE_FACTOR = 4;

  private static final int ROUNDS_A_SECOND = 100;
  private static final int LATENCY_ROUNDS_A_TURN = 1000;

  /** Lets the last outcomes run out their grace. */
  private static final Duration SETTLING = Duration.ofSeconds(6);

  private final Path folder;
  private final String servers;

  record Figures(double eventsPerSecond, double medianMillis, double p99Millis) {}

  record Comparison(Figures bare, Figures pool) {}

  record Contest(Comparison withBare, Figures releaseTwo) {}

  record Bare(Process process) implements AutoCloseable {
    @Override
    public void close() {
      process.destroyForcibly().onExit().join();
    }
  }

  record Footprint(double residentMegabytes, double eventsPerSecond) {}

  /** One topology's load, and what has been measured of it. */
  private static final class Contender {
    private final String name;
    private final LoadGenerator load;
    private final int factor;
    private final double[] rates = new double[TURNS];
    private final DoubleStream.Builder millis = DoubleStream.builder();

    Contender(String name, LoadGenerator load, int factor) {
      this.name = name;
      this.load = load;
      this.factor = factor;
      // In parts, so that the generator holds few records at once.
      for (int part = 0; part < 10 * Math.min(factor, 2); part++) {
        load.eventsPerSecond(FULL_WINDOW / 10);
      }
    }

    void timeThroughput(int turn) {
      rates[turn] = load.eventsPerSecond(factor * ROUNDS_A_TURN);
      Benchmarks.print("  %s, turn %d: %.0f events a second", name, turn + 1, rates[turn]);
      Pause.of(SETTLING);
    }

    /** The turn before the first warms up the code that a light load runs. */
    void timeLatency(int turn) {
      double[] measured =
          load.latencies(ROUNDS_A_SECOND, LATENCY_ROUNDS_A_TURN / (turn < 0 ? 2 : 1));
      if (turn >= 0) {
        Arrays.stream(measured).forEach(millis);
        Pause.of(SETTLING);
      }
    }

    Figures figures() {
      double[] all = millis.build().toArray();
      return new Figures(
          Vectors.percentile(rates, 0.5),
          Vectors.percentile(all, 0.5),
          Vectors.percentile(all, 0.99));
    }
  }

  PipelineBenchmarks(Path folder, String servers) {
    this.folder = folder;
    this.servers = servers;
  }

  Contest compare() throws IOException, InterruptedException {
    Path released = Released.launcher(2);
    try (Node node = start(Node.LAUNCHER, "pool.");
        Bare bareProcess = startBare("bare.", node);
        Node old = start(released, "old.");
        LoadGenerator oldLoad = new LoadGenerator(servers, new Topics("old."), SERIES, 0);
        LoadGenerator bareLoad = new LoadGenerator(servers, new Topics("bare."), SERIES, 0);
        LoadGenerator poolLoad = new LoadGenerator(servers, new Topics("pool."), SERIES, 0)) {
      Contender bare = new Contender("Bare topology", bareLoad, BARE_FACTOR);
      Contender releaseTwo = new Contender("Release 2", oldLoad, 1);
      Contender pool = new Contender("Kernelpool", poolLoad, 1);
      Pause.of(SETTLING);
      for (int turn = 0; turn < TURNS; turn++) {
        bare.timeThroughput(turn);
        releaseTwo.timeThroughput(turn);
        pool.timeThroughput(turn);
      }
      for (int turn = 0; turn < TURNS; turn++) {
        for (Contender each : List.of(bare, releaseTwo, pool)) {
          if (turn == 0) {
            each.timeLatency(-1);
          }
          each.timeLatency(turn);
        }
      }
      return new Contest(new Comparison(bare.figures(), pool.figures()), releaseTwo.figures());
    }
  }

  /** Its Java is tuned as the service's is. */
  Bare startBare(String prefix, Node service) throws IOException {
    List<String> command = new ArrayList<>(List.of(Node.java(), "-Xmx1g"));
    command.addAll(service.tuning());
    command.addAll(
        List.of(
            "-cp",
            System.getProperty("java.class.path"),
            BareTopology.class.getName(),
            servers,
            prefix,
            folder.resolve(prefix).toString()));
    return new Bare(new ProcessBuilder(command).inheritIO().start());
  }

  private Node start(Path jar, String prefix) throws IOException {
    // With its members listed, even a first round is published once, and without waiting.
    String members =
        IntStream.range(0, LoadGenerator.MEMBERS)
            .mapToObj(member -> "member-" + member)
            .collect(Collectors.joining(","));
    return new Node(
            jar,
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

  /** The peak under a 1 GB heap, once 10,000 series have full windows; Linux only. */
  Footprint footprint() throws IOException {
    FullWindows.seed(
        new Kafka(servers, "many.").cluster(),
        MANY_SERIES,
        IntStream.range(0, FULL_WINDOW)
            .boxed()
            .flatMap(
                round ->
                    Workloads.normalRound(
                        0, round, LoadGenerator.MEMBERS, new Random(round * 7919L))
                        .stream())
            .toList());
    try (Node node = start(Node.LAUNCHER, "many.");
        LoadGenerator load =
            new LoadGenerator(servers, new Topics("many."), MANY_SERIES, FULL_WINDOW)) {
      // As many rounds in all as the fewer series have, to warm up and in each turn.
      load.eventsPerSecond(FULL_WINDOW * SERIES / MANY_SERIES);
      double[] rates = new double[TURNS];
      for (int turn = 0; turn < TURNS; turn++) {
        Pause.of(SETTLING);
        rates[turn] = load.eventsPerSecond(ROUNDS_A_TURN * SERIES / MANY_SERIES);
      }
      assertThat(new Kafka(servers, "many.").results(ResultKind.WEIGHTS, MANY_SERIES))
          .map(weights -> weights.get("rounds").asInt())
          .filteredOn(rounds -> rounds != 125)
          .as("windows that are not full")
          .isEmpty();
      double megabytes = Benchmarks.peakMegabytes(node.pid());
      return new Footprint(megabytes, Vectors.percentile(rates, 0.5));
    }
  }
}
