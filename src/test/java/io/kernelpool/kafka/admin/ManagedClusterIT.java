package io.kernelpool.kafka.admin;

import static io.kernelpool.support.ManagedBroker.ADMIN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import io.kernelpool.api.KernelpoolTopology;
import io.kernelpool.cli.Cli;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Origin;
import io.kernelpool.core.warning.Warning;
import io.kernelpool.core.warning.Warnings;
import io.kernelpool.kafka.client.ClusterLink;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.FoundTopic;
import io.kernelpool.kafka.cluster.KafkaFailure;
import io.kernelpool.kafka.cluster.Offsets;
import io.kernelpool.kafka.cluster.TopicSpec;
import io.kernelpool.support.Events;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Logged;
import io.kernelpool.support.ManagedBroker;
import io.kernelpool.support.Node;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Random;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What the check at start and the commands make of a cluster. Each test has a prefix of its own.
 */
class ManagedClusterIT {
  @TempDir static Path folder;
  private static ManagedBroker broker;

  @BeforeAll
  static void start() {
    broker = new ManagedBroker(folder);
  }

  @AfterAll
  static void stop() {
    broker.close();
  }

  private static Cluster setUp(String prefix, String... settings) {
    Cluster cluster = broker.as(ADMIN, prefix, settings);
    new ClusterLink(cluster, 1).close();
    return cluster;
  }

  private static FoundTopic topic(String name) {
    return FoundTopic.find(broker.as(ADMIN, "any."), broker.admin(), name);
  }

  private static void produce(Cluster cluster, String topic, long timestamp, String value)
      throws Exception {
    try (KafkaProducer<String, byte[]> producer = cluster.producer()) {
      producer.send(new ProducerRecord<>(topic, 0, timestamp, "key", value.getBytes(UTF_8))).get();
    }
  }

  private static void commit(String group, String topic, long offset) throws Exception {
    broker
        .admin()
        .alterConsumerGroupOffsets(
            group, Map.of(new TopicPartition(topic, 0), new OffsetAndMetadata(offset)))
        .all()
        .get();
  }

  private static JsonNode sheet(String prefix) {
    return Jsons.parse(Cli.output("topics", "--json", "--topic-prefix", prefix, "--partitions", 1));
  }

  @Test
  void topicsGetTheLargestCapThatThePolicyAllowsOrTheOneThatIsTold() {
    try (ClusterLink link = new ClusterLink(broker.as(ADMIN, "roomy."), 1)) {
      assertThat(link.caps().least()).isEqualTo(8 << 20);
      assertThat(topic("roomy.forecasts").cap()).hasValue(8 << 20);
    }
    try (ClusterLink link =
        new ClusterLink(broker.as(ADMIN, "roomy.", Cluster.TOLD_CAP, "500000"), 1)) {
      assertThat(link.caps().least()).isEqualTo(500_000);
    }
  }

  @Test
  void topicSettingsReachEveryTopicWhereTheyMakeSense() {
    Cluster cluster =
        setUp("own.", "topic.retention.ms", "86400000", "topic.min.insync.replicas", "2");
    for (TopicSpec spec : TopicSpec.all(cluster)) {
      assertThat(topic(spec.name()).setting("min.insync.replicas")).isEqualTo("2");
      assertThat(topic(spec.name()).setting("retention.ms"))
          .isEqualTo(spec.use() == TopicSpec.Use.REPARTITION ? "-1" : "86400000");
    }
    assertThat(topic("own-pool-series-changelog").setting("cleanup.policy")).isEqualTo("compact");
  }

  @Test
  void aPolicyAgainstKeepingForEverIsMetWithAWarning() {
    try (Logged log = new Logged()) {
      setUp("brief.");
      assertThat(log.text())
          .containsPattern("brief.forecasts, brief.outcomes.*the cluster's own retention")
          .containsPattern("brief-pool-events-repartition: has retention.ms=604800000");
    }
  }

  @Test
  void allThatIsWrongIsReportedAtOnceWithItsRemedy() throws Exception {
    broker.createTopic("hand-pool-events-repartition", 2, Map.of("cleanup.policy", "compact"));
    broker.createTopic("hand-pool-series-changelog", 2, Map.of());
    broker.createTopic("hand-pool-feeds-changelog", 3, Map.of("cleanup.policy", "compact"));
    broker.createTopic("hand.pooled", 1, Map.of("max.message.bytes", "1000"));
    ResourcePattern all = new ResourcePattern(ResourceType.TOPIC, "hand", PatternType.PREFIXED);
    broker.grant(
        List.of(
            ManagedBroker.allow("User:kernelpool", all, AclOperation.READ),
            ManagedBroker.allow("User:kernelpool", all, AclOperation.DESCRIBE_CONFIGS)));
    assertThatThrownBy(() -> new ClusterLink(broker.as("kernelpool", "hand."), 2))
        .isInstanceOfSatisfying(
            KafkaFailure.class,
            failure ->
                assertThat(failure.lines())
                    .anyMatch(
                        line ->
                            line.matches(
                                "- hand-pool-series-changelog: has cleanup.policy=delete and"
                                    + " retention.ms=604800000.*Set cleanup.policy=compact."))
                    .anyMatch(
                        line ->
                            line.matches(
                                "- hand-pool-feeds-changelog: has 3 partitions, but must have 2.*"))
                    .anyMatch(line -> line.matches(".*repartition: has cleanup.policy=compact.*"))
                    .anyMatch(
                        line ->
                            line.matches("- hand.forecasts, .*may not create.*kernelpool topics.*"))
                    .anyMatch(line -> line.matches("- hand.pooled, .*lacks Write.*"))
                    .anyMatch(
                        line -> line.matches("- hand.pooled: takes records of only 1000 bytes.*"))
                    .anyMatch(line -> line.contains("consumer group hand. Grant it Read"))
                    .anyMatch(line -> line.contains("transactional ids with the prefix hand-")));
  }

  @Test
  void aModellerWhoMayOnlyWriteForecastsSendsThemAndHearsOfTheCap() throws Exception {
    setUp("narrow.");
    broker.grant(
        List.of(
            ManagedBroker.allow(
                "User:modeller",
                new ResourcePattern(ResourceType.TOPIC, "narrow.forecasts", PatternType.LITERAL),
                AclOperation.WRITE)));
    List<Event> events =
        List.of(
            Events.forecast("t", "a", 0, Normal.of(0, 1)),
            Events.forecast("t", "b", 1, Sample.of(new Random(1).doubles(150_000).toArray())),
            Events.forecast("t", "c", 2, Sample.of(new Random(1).doubles(50_000).toArray())));
    Path file = Events.write(folder.resolve("narrow.jsonl"), events);
    Files.writeString(file, "{\"series\":\"s\",\"value\":1}\n", StandardOpenOption.APPEND);
    Node.Ended sent = Cli.run("send", file, broker.flags("modeller", "narrow."));
    assertThat(sent.err())
        .containsPattern("line 2 is rejected as too-large.*narrow.forecasts")
        .contains("sent 2 events");
    assertThat(sent.status()).isEqualTo(3);
    assertThat(
            new Offsets(broker.as(ADMIN, "any."), broker.admin())
                .ends(topic("narrow.forecasts").partitions()))
        .containsValue(2L);

    assertThat(Cli.run("send", file, broker.flags(ADMIN, "narrow.")).err())
        .contains("cap of 1048576 bytes");
    Path outcome =
        Events.write(folder.resolve("outcome.jsonl"), List.of(Events.outcome("t", 5, 1)));
    Node.Ended refused = Cli.run("send", outcome, broker.flags("modeller", "narrow."));
    assertThat(refused.status()).isEqualTo(1);
    assertThat(refused.err()).contains("narrow.outcomes", "no rights");
  }

  @Test
  void stateWithoutOffsetsIsRefusedUntilTheOperatorChooses() throws Exception {
    Cluster cluster = setUp("expired.");
    long now = System.currentTimeMillis();
    produce(cluster, "expired.forecasts", now - 9000, "before the stop");
    produce(cluster, cluster.repartitionTopic(), now - 8000, "processed");
    produce(cluster, "expired-pool-series-changelog", now - 7000, "state");
    produce(cluster, "expired.forecasts", now - 1000, "since");
    Instant stopped = Instant.ofEpochMilli(now - 7000);
    assertThatThrownBy(() -> new ClusterLink(cluster, 1))
        .hasMessageContainingAll(
            "offsets.retention.minutes", "kernelpool reset", "--resume-from", stopped.toString());
    new ClusterLink(cluster, 1, stopped).close();
    assertThat(new Offsets(cluster, broker.admin()).committed())
        .containsEntry(new TopicPartition("expired.forecasts", 0), 1L)
        .containsEntry(new TopicPartition(cluster.repartitionTopic(), 0), 1L);

    broker.admin().deleteTopics(List.of("expired-pool-series-changelog")).all().get();
    await().until(() -> topic("expired-pool-series-changelog").isMissing());
    for (int start = 0; start < 2; start++) {
      assertThatThrownBy(() -> new ClusterLink(cluster, 1))
          .hasMessageContaining("changelog: deleted");
    }
  }

  @Test
  void inputThatRetentionRemovedIsReportedAndAResetNeedsForce() throws Exception {
    Cluster cluster = setUp("cut.");
    for (int i = 0; i < 5; i++) {
      produce(cluster, "cut.outcomes", System.currentTimeMillis(), "event");
    }
    commit("cut", "cut.outcomes", 1);
    broker
        .admin()
        .deleteRecords(
            Map.of(new TopicPartition("cut.outcomes", 0), RecordsToDelete.beforeOffset(3)))
        .all()
        .get();
    try (Logged log = new Logged()) {
      setUp("cut.");
      assertThat(log.text())
          .contains("[input-lost] Retention removed up to 2 records of cut.outcomes");
    }
    String[] flags = broker.flags(ADMIN, "cut.", "--data-dir", folder.resolve("none").toString());
    Node.Ended refused = Cli.run("reset", flags);
    assertThat(refused.status()).isEqualTo(1);
    assertThat(refused.err())
        .contains("cut.outcomes no longer has the first 3 of its 5", "--force");
    assertThat(topic(cluster.repartitionTopic()).exists()).isTrue();
    assertThat(new Offsets(cluster, broker.admin()).committed()).isNotEmpty();
    Cli.output("reset", "--force", flags);
    await().until(() -> topic(cluster.repartitionTopic()).isMissing());
  }

  @Test
  void aResetThatWouldLeaveTheServiceWithoutTopicsNeedsForce() throws Exception {
    broker.apply(sheet("locked."));
    String none = folder.resolve("none").toString();
    assertThat(Cli.run("reset", broker.flags("consumer", "locked.", "--data-dir", none)).err())
        .contains("Nothing was changed", "lacks Delete");
    String[] flags = broker.flags("kernelpool", "locked.", "--data-dir", none);
    assertThat(Cli.run("reset", flags).err()).contains("may not create the internal topics again");
    Cli.output("reset", "--force", flags);
  }

  @Test
  void aClusterWithoutTheCommandsTopicRunsAndFindsItOnceItIsMade() throws Exception {
    JsonNode sheet = sheet("old.");
    ((ArrayNode) sheet.get("topics"))
        .removeIf(topic -> topic.get("name").asText().endsWith("commands"));
    broker.apply(sheet);
    String[] flags = broker.flags("kernelpool", "old.", "--series", "s");
    try (Logged log = new Logged();
        ClusterLink link = new ClusterLink(broker.as("kernelpool", "old."), 1)) {
      assertThat(log.text())
          .containsPattern("old.commands: missing.*'kernelpool forget' has no effect");
      assertThat(Cli.run("forget", flags).err())
          .contains("Nothing was forgotten", "old.commands: missing");

      broker.createTopic("old.commands", 1, Map.of());
      Cluster cluster = broker.as(ADMIN, "old.");
      long now = System.currentTimeMillis();
      produce(cluster, "old.forecasts", now - 2000, "first");
      produce(cluster, "old.forecasts", now, "second");
      long skipped = Warnings.count(Warning.COMMANDS);
      produce(
          cluster,
          "old.commands",
          now,
          "{\"command\":\"forget\",\"series\":\"s\",\"membr\":\"m\"}");
      produce(
          cluster, "old.commands", now - 1000, "{\"command\":\"forget\",\"series\":\"by hand\"}");
      Cli.output("forget", "--member", "m", flags);
      await().atMost(Node.PATIENCE).until(() -> link.commandsAfter(0, 0).size() == 2);
      assertThat(Warnings.count(Warning.COMMANDS)).isEqualTo(skipped + 1);
      Origin second = new Origin.Topic("old.forecasts", 0, 1);
      assertThat(
              link.commandsAfter(0, 0).get(0).comesBefore(new Origin.Topic("old.forecasts", 0, 0)))
          .isFalse();
      assertThat(link.commandsAfter(0, 0).get(0).comesBefore(second)).isTrue();
      assertThat(link.commandsAfter(1, 0).get(0).order().member()).isEqualTo("m");
      assertThat(link.commandsAfter(1, 0).get(0).comesBefore(second)).isFalse();
    }
  }

  @Test
  void offsetsThatCannotBeReadAreWarnedOfWithTheCause() throws Exception {
    try (Logged log = new Logged();
        ClusterLink link = new ClusterLink(broker.as(ADMIN, "blind."), 1)) {
      broker.admin().deleteTopics(List.of("blind.rates")).all().get();
      await()
          .atMost(Node.PATIENCE)
          .untilAsserted(
              () -> {
                link.caughtUpTo();
                assertThat(log.text())
                    .containsPattern("backlog-unknown.*can't be measured.*Kafka at .* reports: ");
              });
    }
  }

  @Test
  void anApplicationWithoutExactlyOnceIsToldWhatItLoses() {
    Cluster cluster =
        broker.as(ADMIN, "lax.", "application.id", "lax", "processing.guarantee", "at_least_once");
    Properties settings = new Properties();
    settings.putAll(cluster.overrides());
    settings.put("bootstrap.servers", cluster.bootstrapServers());
    try (Logged log = new Logged();
        KernelpoolTopology topology = new KernelpoolTopology().topicPrefix("lax.").partitions(1)) {
      topology.connect(settings);
      assertThat(log.text()).contains("at_least_once", "published twice", "exactly_once_v2");
    }
  }
}
