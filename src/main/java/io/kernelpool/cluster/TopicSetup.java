package io.kernelpool.cluster;

import static java.util.Objects.requireNonNull;

import io.kernelpool.event.ResultKind;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.streams.StreamsConfig;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates the topics that are missing, and leaves alone those that exist. */
public final class TopicSetup {
  public static final int DEFAULT_PARTITIONS = 4;

  private static final Logger LOG = LoggerFactory.getLogger(TopicSetup.class);
  private static final String KEEP = "-1";
  private static final int DESCRIBE_TRIES = 50;

  private TopicSetup() {}

  /**
   * How the state is laid out, as the internal topic has it.
   *
   * @param generation changes when the state is reset, and differs between clusters
   */
  record Layout(int partitions, String generation) {}

  /** The internal topic is made here, not by Streams, so that its first partition count stays. */
  static Layout ensureAll(Cluster cluster, Admin admin, int partitions) {
    List<NewTopic> topics = new ArrayList<>(inputs(cluster, partitions));
    for (ResultKind kind : ResultKind.values()) {
      Map<String, String> policy =
          kind == ResultKind.WEIGHTS
              ? Map.of(
                  TopicConfig.CLEANUP_POLICY_CONFIG,
                  TopicConfig.CLEANUP_POLICY_COMPACT,
                  TopicConfig.SEGMENT_BYTES_CONFIG,
                  "" + (128 << 20))
              : Map.of(
                  TopicConfig.RETENTION_BYTES_CONFIG,
                  "" + (1 << 30),
                  TopicConfig.SEGMENT_BYTES_CONFIG,
                  "" + (256 << 20));
      topics.add(topic(cluster, cluster.topics().of(kind), partitions, policy));
    }
    topics.add(
        topic(
            cluster,
            cluster.repartitionTopic(),
            partitions,
            Map.of(TopicConfig.SEGMENT_BYTES_CONFIG, "" + Cluster.LARGEST_RECORD)));
    create(cluster, admin, topics);
    warnOfSmallTopics(
        cluster,
        admin,
        topics.stream()
            .map(NewTopic::name)
            .filter(name -> !cluster.topics().inputs().contains(name))
            .toList());
    TopicDescription internal = describe(cluster, admin, cluster.repartitionTopic());
    return new Layout(internal.partitions().size(), internal.topicId().toString());
  }

  private static void warnOfSmallTopics(Cluster cluster, Admin admin, List<String> topics) {
    try {
      cluster
          .await(
              admin
                  .describeConfigs(
                      topics.stream()
                          .map(name -> new ConfigResource(ConfigResource.Type.TOPIC, name))
                          .toList())
                  .all())
          .forEach(
              (topic, config) -> {
                ConfigEntry limit = config.get(TopicConfig.MAX_MESSAGE_BYTES_CONFIG);
                if (limit != null && Long.parseLong(limit.value()) < Cluster.LARGEST_RECORD) {
                  LOG.warn(
                      "Topic {} has max.message.bytes={}; a larger result would stop the service,"
                          + " so raise it to {}",
                      topic.name(),
                      limit.value(),
                      Cluster.LARGEST_RECORD);
                }
              });
    } catch (KafkaFailure notAllowed) {
      LOG.debug("The topics' size limits can't be read", notAllowed);
    }
  }

  static void ensureInputs(Cluster cluster, Admin admin) {
    create(cluster, admin, inputs(cluster, DEFAULT_PARTITIONS));
  }

  private static List<NewTopic> inputs(Cluster cluster, int partitions) {
    return cluster.topics().inputs().stream()
        .map(name -> topic(cluster, name, partitions, Map.of()))
        .toList();
  }

  /** Nothing is deleted for its age: a quarterly series would lose its history within a round. */
  private static NewTopic topic(
      Cluster cluster, String name, int partitions, Map<String, String> policy) {
    Map<String, String> configs = new HashMap<>(policy);
    configs.put(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, "" + Cluster.LARGEST_RECORD);
    configs.put(TopicConfig.RETENTION_MS_CONFIG, KEEP);
    Optional<Short> replicas =
        Optional.ofNullable(cluster.overrides().get(StreamsConfig.REPLICATION_FACTOR_CONFIG))
            .map(Short::valueOf);
    return new NewTopic(name, Optional.of(partitions), replicas).configs(configs);
  }

  /** Asks only for missing topics, so that an account that may not create any still works. */
  private static void create(Cluster cluster, Admin admin, List<NewTopic> topics) {
    Set<String> existing = cluster.await(admin.listTopics().names());
    List<NewTopic> missing =
        topics.stream().filter(topic -> !existing.contains(topic.name())).toList();
    for (KafkaFuture<Void> creation : admin.createTopics(missing).values().values()) {
      try {
        cluster.await(creation);
      } catch (KafkaFailure failure) {
        if (!(failure.getCause() instanceof TopicExistsException)) {
          throw failure;
        }
      }
    }
    missing.forEach(topic -> describe(cluster, admin, topic.name()));
  }

  /** A broker hears of a new topic a moment after the controller has made it. */
  private static TopicDescription describe(Cluster cluster, Admin admin, String topic) {
    for (int tries = 1; ; tries++) {
      try {
        return requireNonNull(
            cluster.await(admin.describeTopics(List.of(topic)).allTopicNames()).get(topic));
      } catch (KafkaFailure failure) {
        if (tries == DESCRIBE_TRIES
            || !(failure.getCause() instanceof UnknownTopicOrPartitionException)) {
          throw failure;
        }
        Pause.of(Duration.ofMillis(100));
      }
    }
  }
}
