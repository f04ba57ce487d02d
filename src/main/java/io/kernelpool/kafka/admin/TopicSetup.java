package io.kernelpool.kafka.admin;

import static org.apache.kafka.common.config.TopicConfig.MAX_MESSAGE_BYTES_CONFIG;

import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.Findings;
import io.kernelpool.kafka.cluster.KafkaFailure;
import io.kernelpool.kafka.cluster.RecordCaps;
import io.kernelpool.kafka.cluster.TopicSpec;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidPartitionsException;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;
import org.apache.kafka.common.errors.InvalidRequestException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.jspecify.annotations.Nullable;

/** Creates topics, with as much of their settings as the cluster's policy allows. */
public final class TopicSetup {
  public static final int DEFAULT_PARTITIONS = 4;

  private final Cluster cluster;
  private final Admin admin;

  /** The most that the policy is not yet known to refuse. */
  private int cap = Cluster.LARGEST_RECORD;

  public TopicSetup(Cluster cluster, Admin admin) {
    this.cluster = cluster;
    this.admin = admin;
  }

  /** Returns null if the topic now exists, and else why it does not, with the remedy. */
  public @Nullable String create(TopicSpec topic, int partitions, Findings findings) {
    Map<String, String> wanted = topic.settings(cluster);
    Throwable refusal = null;
    for (Map<String, String> settings : List.of(wanted, topic.leastSettings(cluster))) {
      Throwable first = refusal;
      NewTopic request = request(topic, partitions, settings);
      refusal = createCapped(request);
      if (refusal == null && first != null) {
        Set<String> dropped = new TreeSet<>(wanted.keySet());
        dropped.removeAll(settings.keySet());
        findings.caution(
            topic.name(),
            "created with the cluster's own %s, since it refused Kernelpool's. Choose others as topic.* under kafka:."
                .formatted(String.join(", ", dropped)));
      }
      if (refusal == null || !isPolicy(refusal)) {
        break;
      }
    }
    if (refusal == null) {
      return null;
    }
    return refusal instanceof AuthorizationException
        ? "missing, and this account may not create topics. " + KafkaFailure.ASK_ADMINISTRATOR
        : "missing, and the cluster refuses to create it ("
            + Cluster.describe(refusal)
            + "). Change --partitions, or replication.factor or topic.* under kafka:.";
  }

  /** Whether the account lacks the right to create a topic, whether or not it exists. */
  boolean isForbidden(TopicSpec topic) {
    return attempt(request(topic, 1, Map.of()), true) instanceof AuthorizationException;
  }

  private NewTopic request(TopicSpec topic, int partitions, Map<String, String> settings) {
    return new NewTopic(
            topic.name(), Optional.of(topic.partitions(partitions)), cluster.replicationFactor())
        .configs(settings);
  }

  /** Policies word their refusals freely, so the cap is found by trying. */
  private @Nullable Throwable createCapped(NewTopic topic) {
    if (topic.configs().containsKey(MAX_MESSAGE_BYTES_CONFIG)) {
      return attempt(topic, false);
    }
    Throwable refusal = attempt(capped(topic, cap), false);
    if (refusal == null || !isPolicy(refusal)) {
      return refusal;
    }
    IntPredicate allowed = bytes -> attempt(capped(topic, bytes), true) == null;
    if (!allowed.test(RecordCaps.LEAST)) {
      return attempt(topic, false);
    }
    int refused = cap;
    for (cap = RecordCaps.LEAST; refused - cap > 1; ) {
      int middle = (cap + refused) >>> 1;
      if (allowed.test(middle)) {
        cap = middle;
      } else {
        refused = middle;
      }
    }
    return attempt(capped(topic, cap), false);
  }

  private NewTopic capped(NewTopic topic, int bytes) {
    Map<String, String> settings = new HashMap<>(topic.configs());
    settings.put(MAX_MESSAGE_BYTES_CONFIG, "" + bytes);
    return new NewTopic(
            topic.name(), Optional.of(topic.numPartitions()), cluster.replicationFactor())
        .configs(settings);
  }

  /** Returns the cluster's refusal, if any. Another instance may have been quicker. */
  private @Nullable Throwable attempt(NewTopic topic, boolean onlyAsk) {
    try {
      cluster.await(
          admin
              .createTopics(List.of(topic), new CreateTopicsOptions().validateOnly(onlyAsk))
              .all());
      return null;
    } catch (KafkaFailure failure) {
      Throwable cause = failure.getCause();
      if (cause instanceof TopicExistsException) {
        return null;
      }
      if (cause != null && (isPolicy(cause) || isFinal(cause))) {
        return cause;
      }
      throw failure;
    }
  }

  private static boolean isPolicy(Throwable refusal) {
    return !isFinal(refusal)
        && (refusal instanceof PolicyViolationException
            || refusal instanceof InvalidConfigurationException
            || refusal instanceof InvalidRequestException);
  }

  /** Other settings would make no difference. */
  private static boolean isFinal(Throwable refusal) {
    return refusal instanceof AuthorizationException
        || refusal instanceof InvalidReplicationFactorException
        || refusal instanceof InvalidPartitionsException;
  }
}
