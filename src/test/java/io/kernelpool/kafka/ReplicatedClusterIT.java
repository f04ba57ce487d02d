package io.kernelpool.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.cli.Cli;
import io.kernelpool.core.input.Event;
import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.kafka.client.InputSender;
import io.kernelpool.kafka.cluster.FoundTopic;
import io.kernelpool.kafka.cluster.Pause;
import io.kernelpool.kafka.cluster.Topics;
import io.kernelpool.support.Events;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Kafka;
import io.kernelpool.support.Node;
import io.kernelpool.support.Panels;
import io.kernelpool.support.ThreeBrokers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.TopicPartitionInfo;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("long")
class ReplicatedClusterIT {
  @TempDir Path folder;

  @Test
  void killingTheLeaderMidStreamLosesAndDoublesNothing() throws Exception {
    List<Event> events =
        IntStream.range(0, 8)
            .boxed()
            .flatMap(series -> Panels.messy("s" + series, 60, series).stream())
            .sorted(Event.TIME_ORDER)
            .toList();
    Cli.run("backtest", Events.write(folder.resolve("all.jsonl"), events), "--out", folder);
    List<JsonNode> expected = Jsons.lines(folder.resolve("scores.jsonl"));
    // The sender stalls during an election too, and for longer than the usual grace.
    Path config =
        Files.writeString(
            folder.resolve("kernelpool.yaml"),
            "{pool: {grace: 25s}, kafka: {replication.factor: 3, topic.min.insync.replicas: 2}}");
    try (ThreeBrokers brokers = new ThreeBrokers(folder.resolve("brokers"))) {
      Kafka kafka = new Kafka(brokers.servers(), Topics.DEFAULT_PREFIX);
      try (Admin admin = kafka.cluster().admin()) {
        await()
            .atMost(Node.PATIENCE)
            .ignoreExceptions()
            .until(() -> admin.describeCluster().nodes().get().size() == 3);
        try (Node node =
            new Node(
                    folder.resolve("node"),
                    "512m",
                    kafka.flags("--config", config.toString(), "--partitions", "3"))
                .awaitReady()) {
          kafka.send(events.subList(0, events.size() / 4));
          kafka.results(ResultKind.SCORES, expected.size() / 10);
          TopicPartitionInfo state =
              FoundTopic.find(kafka.cluster(), admin, kafka.cluster().changelogTopics().get(0))
                  .description()
                  .partitions()
                  .get(0);
          assertThat(state.isr()).hasSize(3);
          try (InputSender sender = new InputSender(kafka.cluster())) {
            InputSender.Batch batch = sender.newBatch();
            for (int i = events.size() / 4; i < events.size(); i++) {
              batch.send(events.get(i));
              if (i == events.size() / 2) {
                brokers.kill(state.leader().id());
              } else if (i % 100 == 0) {
                batch.confirm();
                Pause.of(Duration.ofMillis(50));
              }
            }
            batch.confirm();
          }
          assertThat(kafka.results(ResultKind.SCORES, expected.size()))
              .containsExactlyInAnyOrderElementsOf(expected);
          assertThat(kafka.results(ResultKind.POOLED, 0))
              .extracting(pooled -> Jsons.roundOf(pooled) + " " + pooled.get("revision"))
              .doesNotHaveDuplicates();
          assertThat(kafka.results(ResultKind.REJECTED, 0))
              .hasSameSizeAs(Jsons.lines(folder.resolve("rejected.jsonl")));
          assertThat(node.isAlive()).as(node.log()).isTrue();
        }
      }
    }
  }
}
