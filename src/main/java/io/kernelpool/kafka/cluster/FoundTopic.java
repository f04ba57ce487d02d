package io.kernelpool.kafka.cluster;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.jspecify.annotations.Nullable;

/**
 * What this account can learn of a topic.
 *
 * @param hidden whether it has no right on the topic, not even to know if it exists
 * @param description null if the topic is missing or hidden
 * @param config null if that too can't be read
 */
public record FoundTopic(
    String name, boolean hidden, @Nullable TopicDescription description, @Nullable Config config) {
  public static final String HIDDEN =
      "missing, or this account has no rights there. " + KafkaFailure.ASK_ADMINISTRATOR;

  private static final int TRIES = 100;

  public static FoundTopic find(Cluster cluster, Admin admin, String name) {
    return requireNonNull(findAll(cluster, admin, List.of(name)).get(name));
  }

  /** By name, in the order given. */
  public static Map<String, FoundTopic> findAll(Cluster cluster, Admin admin, List<String> names) {
    Map<String, KafkaFuture<TopicDescription>> descriptions =
        admin
            .describeTopics(names, new DescribeTopicsOptions().includeAuthorizedOperations(true))
            .topicNameValues();
    Map<ConfigResource, KafkaFuture<Config>> configs =
        admin.describeConfigs(names.stream().map(FoundTopic::resource).toList()).values();
    Map<String, FoundTopic> found = new LinkedHashMap<>();
    for (String name : names) {
      TopicDescription description = null;
      Config config = null;
      boolean denied = false;
      try {
        description = cluster.await(requireNonNull(descriptions.get(name)));
        config = cluster.await(requireNonNull(configs.get(resource(name))));
      } catch (KafkaFailure failure) {
        Throwable cause = failure.getCause();
        denied = cause instanceof AuthorizationException;
        if (cause instanceof UnknownTopicOrPartitionException) {
          description = null;
        } else if (!denied
            && !(description != null && cause instanceof UnsupportedVersionException)) {
          throw failure;
        }
      }
      found.put(name, new FoundTopic(name, denied && description == null, description, config));
    }
    return found;
  }

  /** A broker hears of a new topic a moment after the controller has made it. */
  public static FoundTopic awaitNew(Cluster cluster, Admin admin, String name) {
    FoundTopic found = find(cluster, admin, name);
    for (int tries = 1; found.isMissing() && tries < TRIES; tries++) {
      Pause.of(Duration.ofMillis(50));
      found = find(cluster, admin, name);
    }
    return found;
  }

  private static ConfigResource resource(String topic) {
    return new ConfigResource(ConfigResource.Type.TOPIC, topic);
  }

  public boolean exists() {
    return description != null;
  }

  public boolean isMissing() {
    return !exists() && !hidden;
  }

  /** Changes if the topic is deleted and made again. */
  public String id() {
    return requireNonNull(description).topicId().toString();
  }

  public List<TopicPartition> partitions() {
    return description == null ? List.of() : partitionsOf(description);
  }

  public static List<TopicPartition> partitionsOf(TopicDescription topic) {
    return topic.partitions().stream()
        .map(each -> new TopicPartition(topic.name(), each.partition()))
        .toList();
  }

  /** A broker that does not say is taken to allow it. */
  public boolean allows(AclOperation operation) {
    if (description == null) {
      return false;
    }
    Set<AclOperation> allowed = description.authorizedOperations();
    return allowed == null || allowed.isEmpty() || allowed.contains(operation);
  }

  /** Empty if it is not known. */
  public String setting(String key) {
    ConfigEntry entry = config == null ? null : config.get(key);
    return entry == null || entry.value() == null ? "" : entry.value();
  }

  public boolean isCompacted() {
    return setting(TopicConfig.CLEANUP_POLICY_CONFIG).contains(TopicConfig.CLEANUP_POLICY_COMPACT);
  }

  public OptionalInt cap() {
    String cap = setting(TopicConfig.MAX_MESSAGE_BYTES_CONFIG);
    return cap.isEmpty() ? OptionalInt.empty() : OptionalInt.of(Integer.parseInt(cap));
  }
}
