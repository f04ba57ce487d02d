package io.kernelpool.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.bench.WorkBenchmark;
import io.kernelpool.cli.Cli;
import io.kernelpool.core.distribution.Categorical;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.kafka.broker.EmbeddedBroker;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.support.Events;
import io.kernelpool.support.Kafka;
import io.kernelpool.support.Node;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What an operator can do about a series, on a real broker. Each test has a prefix of its own. */
@Tag("long")
class RemediesIT {
  private static final List<String> SERIES =
      List.of("a", "b", "c", "d", "e", "f", "state/ohio", "state/texas");

  @TempDir static Path folder;
  private static EmbeddedBroker broker;

  @BeforeAll
  static void start() {
    broker = new EmbeddedBroker(folder.resolve("broker"), 0);
  }

  @AfterAll
  static void stop() {
    broker.close();
  }

  /** Rounds of two members for some series, in time order. */
  private static List<Event> rounds(List<String> names, int from, int to, boolean labels) {
    Random random = new Random(from);
    List<Event> events = new ArrayList<>();
    for (int round = from; round < to; round++) {
      for (String series : names) {
        for (String member : List.of("m0", "m1")) {
          double p = random.nextDouble();
          Distribution guess =
              labels ? Categorical.of(Map.of("yes", p, "no", 1 - p)) : Normal.of(p, 1);
          events.add(
              new Forecast(
                  series, "t" + round, 1, member, 10_000L * round, true, guess, Events.HERE));
        }
        Value value = labels ? new Value.Label("yes") : new Value.Scalar(random.nextGaussian());
        events.add(
            new Outcome(series, "t" + round, null, 10_000L * round + 5000, value, Events.HERE));
      }
    }
    events.sort(Event.TIME_ORDER);
    return events;
  }

  @Test
  void aForgottenSeriesStartsAfreshOnEitherInstanceInAGroupAndAgainAfterAReset() throws Exception {
    Kafka kafka = new Kafka(broker.bootstrapServers(), "forget.");
    // With other partition counts, a series' forecasts and outcomes are read by different tasks.
    try (Admin admin = kafka.cluster().admin()) {
      admin.createTopics(List.of(new NewTopic("forget.forecasts", 3, (short) 1))).all().get();
    }
    Path config =
        Files.writeString(
            folder.resolve("forget.yaml"),
            "{pool: {grace: 2s, minHistory: 2, schemes: all}, series: [{match: 'state/*', group:"
                + " states}], kafka: {num.standby.replicas: 0}}");
    String[] client = kafka.flags("--config", config.toString());
    List<String> forgotten = SERIES.subList(0, SERIES.size() - 1);
    List<Event> after = new ArrayList<>(rounds(forgotten, 10, 20, true));
    after.addAll(rounds(List.of("state/texas"), 10, 20, false));
    int count = 20 * SERIES.size();
    List<JsonNode> live;
    try (Node first = new Node(folder.resolve("first"), "256m", client);
        Node second = new Node(folder.resolve("second"), "256m", client)) {
      first.awaitReady();
      second.awaitReady();
      Cli.output(
          "send",
          Events.write(folder.resolve("before.jsonl"), rounds(SERIES, 0, 10, false)),
          client);
      kafka.results(ResultKind.SCORES, count / 2);
      forgotten.forEach(series -> Cli.output("forget", "--series", series, client));
      Cli.output("send", Events.write(folder.resolve("after.jsonl"), after), client);
      live = kafka.results(ResultKind.SCORES, count);
      assertThat(live)
          .hasSize(count)
          .filteredOn(scores -> scores.get("value").isTextual())
          .hasSize(10 * forgotten.size());
      for (Node node : List.of(first, second)) {
        assertThat(node.get("metrics").body())
            .containsPattern("kernelpool_dropped_total\\{cause=\"forget\"} [1-9]");
      }
    }
    Cli.output("reset", "--data-dir", folder.resolve("first/data"), client);
    try (Node again = new Node(folder.resolve("first"), "256m", client).awaitReady()) {
      assertThat(kafka.results(ResultKind.SCORES, 2 * count))
          .containsExactlyInAnyOrderElementsOf(
              Stream.concat(live.stream(), live.stream()).toList());
      assertThat(kafka.results(ResultKind.REJECTED, 0)).isEmpty();
      await().atMost(Node.PATIENCE).until(() -> again.get("api/tracks").statusCode() == 200);
      assertThat(again.get("api/track?series=a&horizon=1").statusCode()).isEqualTo(200);
      assertThat(again.log()).doesNotContain("WARN");
    }
  }

  @Test
  void withIdleTheChangelogStaysLevelWhileSeriesComeAndGo() throws Exception {
    Kafka kafka = new Kafka(broker.bootstrapServers(), "idle.");
    String[] flags = kafka.flags("--partitions", "1", "--idle", "4s", "--grace", "500ms");
    try (Node node = new Node(folder.resolve("idle"), "256m", flags).awaitReady()) {
      for (int wave = 0; wave < 3; wave++) {
        String prefix = "wave " + wave + " ";
        kafka.send(rounds(IntStream.range(0, 30).mapToObj(i -> prefix + i).toList(), 0, 3, false));
        kafka.results(ResultKind.SCORES, 90 * (wave + 1));
        await()
            .atMost(Node.PATIENCE)
            .pollInSameThread()
            .until(() -> liveKeys(kafka.cluster()) <= 1);
      }
      assertThat(node.get("metrics").body())
          .contains("kernelpool_dropped_total{cause=\"idle\"} 90")
          .doesNotContain("wave");
    }
  }

  /** What compaction would leave of the series' changelog. */
  private static int liveKeys(Cluster cluster) {
    Set<ByteBuffer> live = new HashSet<>();
    TopicPartition changelog = new TopicPartition(cluster.changelogTopics().get(0), 0);
    try (KafkaConsumer<byte[], byte[]> consumer = cluster.consumer(1 << 20)) {
      consumer.assign(List.of(changelog));
      long end = consumer.endOffsets(List.of(changelog)).get(changelog);
      assertThat(end).isPositive();
      while (consumer.position(changelog) < end) {
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
          live.remove(ByteBuffer.wrap(record.key()));
          if (record.value() != null) {
            live.add(ByteBuffer.wrap(record.key()));
          }
        }
      }
    }
    return live.size();
  }

  @Test
  void aHeavyRoundDoesNotKeepItsNeighbourWaiting() throws Exception {
    Kafka kafka = new Kafka(broker.bootstrapServers(), "heavy.");
    List<Event> events = new ArrayList<>();
    for (String series : List.of("mixture first", "mixture last")) {
      for (int member = 0; member < 5; member++) {
        boolean isMixture = member == (series.endsWith("first") ? 0 : 4);
        Distribution guess =
            isMixture ? WorkBenchmark.mixture(2000, 0.5) : WorkBenchmark.quantiles(100_000, member);
        events.add(new Forecast(series, "t", 1, "m" + member, 0, true, guess, Events.HERE));
      }
      events.add(new Outcome(series, "t", null, 1, new Value.Scalar(0), Events.HERE));
    }
    try (Node node =
        new Node(folder.resolve("heavy"), "512m", kafka.flags("--partitions", "1")).awaitReady()) {
      kafka.send(events);
      long sent = System.nanoTime();
      kafka.send(rounds(List.of("neighbour"), 0, 1, false));
      Kafka.results(kafka.cluster(), ResultKind.SCORES, "neighbour", 1);
      System.out.printf(
          "The neighbour was scored after %.1f s%n", (System.nanoTime() - sent) / 1e9);
      assertThat(Kafka.results(kafka.cluster(), ResultKind.SCORES, "mixture", 2))
          .extracting(each -> each.get("members").size())
          .containsExactly(1, 4);
      assertThat(kafka.results(ResultKind.REJECTED, 5))
          .hasSize(5)
          .allMatch(each -> each.get("reason").asText().equals("too-large"));
      assertThat(node.log()).doesNotContain("WARN");
    }
  }
}
