package io.kernelpool.kafka.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.cli.Cli;
import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.kafka.broker.EmbeddedBroker;
import io.kernelpool.kafka.broker.LastRun;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.FoundTopic;
import io.kernelpool.kafka.cluster.OpenTransaction;
import io.kernelpool.kafka.cluster.Topics;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Kafka;
import io.kernelpool.support.Logged;
import io.kernelpool.support.Node;
import io.kernelpool.support.Shared;
import io.kernelpool.wire.WireFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.record.internal.FileRecords;
import org.apache.kafka.common.record.internal.RecordBatch;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Time;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Folders in which a transaction has ended and some of its partitions were never told. */
class HangingTransactionIT {
  private static final String SEGMENT = "00000000000000000000.log";

  /** Each has a transaction of its own, with a record in each of two partitions. */
  private static final List<String> TOPICS =
      List.of("half.scores", "committed.scores", "aborted.scores", "open.scores");

  @TempDir static Path wedged;
  @TempDir Path folder;

  @BeforeAll
  static void loseMarkers() throws Exception {
    try (EmbeddedBroker broker = new EmbeddedBroker(wedged, 0);
        Admin admin = clusterOf(broker.bootstrapServers(), "any.").admin()) {
      admin
          .createTopics(TOPICS.stream().map(t -> new NewTopic(t, 2, (short) 1)).toList())
          .all()
          .get();
      for (String topic : TOPICS) {
        transact(broker.bootstrapServers(), topic);
      }
      for (String topic : TOPICS.subList(0, 3)) {
        List<TopicPartition> both =
            List.of(new TopicPartition(topic, 0), new TopicPartition(topic, 1));
        Cluster cluster = clusterOf(broker.bootstrapServers(), "any.");
        await().until(() -> OpenTransaction.in(cluster, admin, both).isEmpty());
      }
      await()
          .until(
              () ->
                  admin.listTransactions().all().get().stream()
                      .noneMatch(t -> t.state().name().startsWith("PREPARE")));
    }
    for (String partition :
        List.of("half.scores-1", "committed.scores-0", "committed.scores-1", "aborted.scores-1")) {
      cutMarker(wedged.resolve(partition));
    }
    Files.delete(wedged.resolve(".kafka_cleanshutdown"));
    Files.delete(wedged.resolve("recovery-point-offset-checkpoint"));
  }

  private static Cluster clusterOf(String servers, String prefix) {
    return new Kafka(servers, prefix).cluster();
  }

  private static void transact(String servers, String topic) {
    KafkaProducer<String, String> producer =
        new KafkaProducer<>(
            Map.of(
                "bootstrap.servers", servers,
                "transactional.id", topic,
                "transaction.timeout.ms", 900_000),
            new StringSerializer(),
            new StringSerializer());
    producer.initTransactions();
    producer.beginTransaction();
    List.of(0, 1).forEach(at -> producer.send(new ProducerRecord<>(topic, at, "key", "" + at)));
    producer.flush();
    if (topic.startsWith("aborted")) {
      producer.abortTransaction();
    } else if (!topic.startsWith("open")) {
      producer.commitTransaction();
    }
    producer.close(Duration.ZERO);
  }

  private static void cutMarker(Path partition) throws IOException {
    try (FileRecords log = FileRecords.open(partition.resolve(SEGMENT).toFile())) {
      RecordBatch marker = log.lastBatch().orElseThrow();
      assertThat(marker.isControlBatch()).isTrue();
      log.truncateTo(log.sizeInBytes() - marker.sizeInBytes());
    }
    deleteDerivedFiles(partition);
  }

  private static void deleteDerivedFiles(Path partition) throws IOException {
    try (Stream<Path> files = Files.list(partition)) {
      for (Path file :
          files.filter(each -> each.toString().matches(".*(snapshot|index)")).toList()) {
        Files.delete(file);
      }
    }
  }

  private Path copy() throws IOException {
    try (Stream<Path> files = Files.walk(wedged)) {
      for (Path file : files.skip(1).toList()) {
        Files.copy(file, folder.resolve(wedged.relativize(file)));
      }
    }
    return folder;
  }

  /** The values that a reader of committed records gets, or else that it is held up. */
  private static String committed(Cluster cluster, String topic) {
    try (Admin admin = cluster.admin()) {
      List<TopicPartition> partitions = FoundTopic.find(cluster, admin, topic).partitions();
      if (!OpenTransaction.in(cluster, admin, partitions).isEmpty()) {
        return "held up";
      }
      List<String> values = read(cluster, partitions, record -> new String(record.value(), UTF_8));
      return String.join(",", values.stream().sorted().toList());
    }
  }

  private static List<String> read(
      Cluster cluster,
      List<TopicPartition> partitions,
      Function<ConsumerRecord<byte[], byte[]>, String> text) {
    List<String> values = new ArrayList<>();
    try (KafkaConsumer<byte[], byte[]> consumer = cluster.consumer(1 << 20)) {
      consumer.assign(partitions);
      Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
      while (partitions.stream().anyMatch(each -> consumer.position(each) < ends.get(each))) {
        consumer.poll(Duration.ofMillis(50)).forEach(record -> values.add(text.apply(record)));
      }
    }
    return values;
  }

  @Test
  void theEmbeddedBrokerEndsEachAsItWasDecidedAndLeavesARunningOneAlone() throws IOException {
    try (EmbeddedBroker broker = new EmbeddedBroker(copy(), 0)) {
      Cluster cluster = clusterOf(broker.bootstrapServers(), "any.");
      assertThat(TOPICS)
          .map(topic -> committed(cluster, topic))
          .containsExactly("0,1", "0,1", "", "held up");
    }
  }

  @Test
  void withTheDecisionsGoneATransactionIsCommittedIfPartOfItWasAndElseAborted() throws IOException {
    Path decisions = copy().resolve("__transaction_state-0");
    Files.write(decisions.resolve(SEGMENT), new byte[0]);
    deleteDerivedFiles(decisions);
    try (EmbeddedBroker broker = new EmbeddedBroker(folder, 0)) {
      Cluster cluster = clusterOf(broker.bootstrapServers(), "any.");
      assertThat(TOPICS).map(topic -> committed(cluster, topic)).containsExactly("0,1", "", "", "");
    }
  }

  @Test
  void onAnotherClusterTheWarningNamesOneThatHangsAndNotOneThatRuns() throws IOException {
    int port = Node.freePort();
    var settings = EmbeddedBroker.settings(copy(), port, Node.freePort());
    LastRun.fence(settings);
    KafkaRaftServer server = new KafkaRaftServer(KafkaConfig.fromProps(settings), Time.SYSTEM);
    server.startup();
    Cluster half = clusterOf("127.0.0.1:" + port, "half.");
    try (Logged log = new Logged();
        Admin admin = half.admin()) {
      TransactionWatch hanging = new TransactionWatch(half, admin);
      TransactionWatch running =
          new TransactionWatch(clusterOf("127.0.0.1:" + port, "open."), admin);
      await()
          .atMost(Node.PATIENCE)
          .untilAsserted(
              () -> {
                running.look();
                hanging.look();
                assertThat(log.text())
                    .contains(
                        "[hanging-transaction]", "topic half.scores, partition 1, start offset 0");
              });
      assertThat(log.text()).doesNotContain("open.scores");
      assertThat(running.lasting()).hasSize(2);
      assertThat(committed(half, "half.scores")).isEqualTo("held up");
    } finally {
      server.shutdown();
      server.awaitShutdown();
    }
  }

  @Tag("long")
  @Test
  void aFolderThatReleaseTwoWedgedGivesEachOfItsScoresOnce() throws Exception {
    String archive = Shared.path("cases/wedged-broker.tar.xz").toAbsolutePath().toString();
    assertThat(Node.run(folder, List.of("tar", "-xSf", archive)).status()).isZero();
    int port = Node.freePort();
    Kafka kafka = new Kafka("127.0.0.1:" + port, Topics.DEFAULT_PREFIX);
    try (Node node = new Node(folder, "512m", "--window", "30", "--broker-port", "" + port);
        Admin admin = kafka.cluster().admin()) {
      node.awaitReady();
      WireFormat format = new WireFormat(WireFormat.Encoding.AVRO, null);
      List<String> inputs =
          read(
              kafka.cluster(),
              FoundTopic.findAll(kafka.cluster(), admin, kafka.cluster().topics().inputs())
                  .values()
                  .stream()
                  .flatMap(topic -> topic.partitions().stream())
                  .toList(),
              record -> new String(format.toJson(record.value(), record.headers()), UTF_8));
      Path out = folder.resolve("out");
      Cli.run(
          "backtest",
          Files.write(folder.resolve("inputs.jsonl"), inputs),
          "--window",
          30,
          "--out",
          out);
      List<JsonNode> expected = Jsons.lines(out.resolve("scores.jsonl"));
      assertThat(kafka.results(ResultKind.SCORES, expected.size()))
          .hasSizeGreaterThan(1000)
          .containsExactlyInAnyOrderElementsOf(expected);
    }
  }
}
