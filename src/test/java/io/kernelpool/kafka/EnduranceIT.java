package io.kernelpool.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.cli.Cli;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Limits;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.files.GaussianExample;
import io.kernelpool.kafka.broker.EmbeddedBroker;
import io.kernelpool.kafka.cluster.Topics;
import io.kernelpool.support.Events;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Kafka;
import io.kernelpool.support.Node;
import io.kernelpool.support.Panels;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Crashes and long streams. These take minutes, so they run only with {@code -Plong}. */
@Tag("long")
class EnduranceIT {
  private static final int KILLS = 20;

  @TempDir Path folder;

  /** Eight messy series. A last forecast in each lets its outcomes be applied without any grace. */
  private static List<Event> panel() {
    return IntStream.range(0, 8)
        .boxed()
        .flatMap(
            series ->
                Stream.concat(
                    Panels.messy("s" + series, 440, series).stream(),
                    Stream.of(
                        new Forecast(
                            "s" + series,
                            "end",
                            1,
                            "m0",
                            99_000_000,
                            true,
                            Sample.point(0),
                            Events.HERE))))
        .sorted(Event.TIME_ORDER)
        .toList();
  }

  private static Map<String, List<JsonNode>> bySeries(List<JsonNode> scores) {
    return scores.stream().collect(Collectors.groupingBy(each -> each.get("series").asText()));
  }

  @Test
  void twentyKillsABrokerRestartAndLostStateLoseNoScoreAndRepeatNone() throws Exception {
    List<Event> events = panel();
    // The sender pauses while nodes restart, which must not count as a member stalling.
    String[] pool =
        "--window 30 --schemes all --publish auto --resolution 16 --grace 1h".split(" ");
    Cli.run("backtest", Events.write(folder.resolve("all.jsonl"), events), pool, "--out", folder);
    List<JsonNode> expected = Jsons.lines(folder.resolve("scores.jsonl"));

    int port = Node.freePort();
    Kafka kafka = new Kafka("127.0.0.1:" + port, Topics.DEFAULT_PREFIX);
    Random random = new Random(1);
    int share = events.size() / (KILLS + 2);
    EmbeddedBroker broker = new EmbeddedBroker(folder.resolve("broker"), port);
    try (Node first = new Node(folder.resolve("first"), "512m", kafka.flags(pool));
        Node second = new Node(folder.resolve("second"), "512m", kafka.flags(pool))) {
      for (int kill = 0; kill < KILLS; kill++) {
        Node victim = random.nextBoolean() ? first : second;
        if (random.nextInt(4) > 0) {
          victim.awaitReady();
        }
        kafka.send(events.subList(kill * share, (kill + 1) * share));
        Thread.sleep(random.nextInt(2500));
        victim.kill();
        victim.start();
        if (kill == KILLS / 2) {
          broker.close();
          broker = new EmbeddedBroker(folder.resolve("broker"), port);
        }
      }
      first.awaitReady();
      second.awaitReady();
      kafka.send(events.subList(KILLS * share, (KILLS + 1) * share));
      first.kill();
      second.kill();
      PathUtils.deleteDirectory(folder.resolve("first/data"));
      PathUtils.deleteDirectory(folder.resolve("second/data"));
      first.start();
      second.start();
      kafka.send(events.subList((KILLS + 1) * share, events.size()));

      assertThat(bySeries(kafka.results(ResultKind.SCORES, expected.size())))
          .isEqualTo(bySeries(expected));
      for (Node node : List.of(first, second)) {
        assertThat(tracksOnceRead(node.awaitReady())).contains("\"total\":24");
      }
      System.out.println("endurance: " + expected.size() + " scores, each exactly once");
    } finally {
      broker.close();
    }
  }

  /** The dashboard answers 503 until it has read the results so far. */
  private static String tracksOnceRead(Node node) {
    long asked = System.nanoTime();
    String tracks =
        await()
            .atMost(Node.PATIENCE)
            .until(() -> node.get("api/tracks?limit=0"), answer -> answer.statusCode() != 503)
            .body();
    System.out.printf(
        "endurance: the dashboard caught up in %.1f s%n", (System.nanoTime() - asked) / 1e9);
    return tracks;
  }

  /** The live entries of the changelog are exactly what the stores hold. */
  private static long stateBytes(Kafka kafka) {
    Map<ByteBuffer, Integer> live = new HashMap<>();
    try (KafkaConsumer<byte[], byte[]> consumer = kafka.cluster().consumer(1 << 20)) {
      TopicPartition changelog = new TopicPartition(kafka.cluster().changelogTopics().get(0), 0);
      consumer.assign(List.of(changelog));
      for (long end = consumer.endOffsets(List.of(changelog)).get(changelog);
          consumer.position(changelog) < end; ) {
        consumer
            .poll(Duration.ofSeconds(1))
            .forEach(
                record ->
                    live.compute(
                        ByteBuffer.wrap(record.key()),
                        (key, old) ->
                            record.value() == null
                                ? null
                                : record.key().length + record.value().length));
      }
    }
    return live.values().stream().mapToLong(Integer::longValue).sum();
  }

  @Test
  void stateStopsGrowingOnASteadyStream() throws IOException {
    Random random = new Random(1);
    List<Long> sizes = new ArrayList<>();
    try (EmbeddedBroker broker = new EmbeddedBroker(folder.resolve("broker"), 0)) {
      Kafka kafka = new Kafka(broker.bootstrapServers(), Topics.DEFAULT_PREFIX);
      try (Node node = new Node(folder.resolve("node"), "512m", kafka.flags("--partitions", "1"))) {
        node.awaitReady();
        // Both end halfway through a page of rows, since the size rises and falls within one.
        for (int[] span : new int[][] {{0, 10_000}, {10_000, 100_016}}) {
          // Targets of one length, so that the sizes can be compared exactly.
          kafka.send(
              IntStream.range(span[0], span[1])
                  .mapToObj(index -> GaussianExample.scenario(1).round(1_000_000 + index, random))
                  .flatMap(
                      round ->
                          Stream.<Event>concat(
                              round.forecasts().stream(), Stream.of(round.outcome())))
                  .toList());
          kafka.results(ResultKind.SCORES, span[1]);
          sizes.add(stateBytes(kafka));
        }
      }
    }
    System.out.println("endurance: bytes of state after 10,000 and 100,016 rounds: " + sizes);
    assertThat(sizes.get(1)).isBetween(100_000L, sizes.get(0) + sizes.get(0) / 100);
  }

  @Test
  void fiftyThousandOpenRoundsFitInASmallHeapAndTheNextIsRejected() throws IOException {
    List<Event> events =
        Panels.of(
            Limits.OPEN_ROUNDS + 1,
            round -> List.of(Normal.of(0, 1)),
            round -> new Value.Scalar(round % 3 - 1));
    try (EmbeddedBroker broker = new EmbeddedBroker(folder.resolve("broker"), 0)) {
      Kafka kafka = new Kafka(broker.bootstrapServers(), Topics.DEFAULT_PREFIX);
      try (Node node = new Node(folder.resolve("node"), "512m", kafka.flags())) {
        node.awaitReady();
        kafka.send(events.stream().filter(Forecast.class::isInstance).toList());
        assertThat(kafka.results(ResultKind.REJECTED, 1))
            .extracting(each -> each.get("reason").asText())
            .containsExactly("too-large");
        kafka.send(events.stream().filter(Outcome.class::isInstance).toList());
        assertThat(kafka.results(ResultKind.SCORES, Limits.OPEN_ROUNDS))
            .hasSize(Limits.OPEN_ROUNDS);
      }
    }
  }
}
