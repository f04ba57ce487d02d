package io.kernelpool.kafka.client;

import io.kernelpool.engine.cost.RecordCap;
import io.kernelpool.kafka.admin.TopicSetup;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.Findings;
import io.kernelpool.kafka.cluster.FoundTopic;
import io.kernelpool.kafka.cluster.TopicSpec;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.acl.AclOperation;

/**
 * The input topics as a sender sees them. Only a topic that is sent to is created, so an account
 * needs no right on the others. Thread-safe.
 */
final class InputTopics {
  private final Cluster cluster;
  private final Map<String, FoundTopic> existing = new ConcurrentHashMap<>();
  private final Set<String> closed = new HashSet<>();

  InputTopics(Cluster cluster) {
    this.cluster = cluster;
    try (Admin admin = cluster.admin()) {
      for (FoundTopic topic :
          FoundTopic.findAll(cluster, admin, cluster.topics().inputs()).values()) {
        if (topic.exists()) {
          existing.put(topic.name(), topic);
        }
        if (!topic.isMissing() && !topic.allows(AclOperation.WRITE)) {
          closed.add(topic.name());
        }
      }
    }
  }

  /** Creates the topic if it is missing, and returns its cap if this account may read that. */
  Optional<RecordCap> prepare(String topic) {
    return capOf(existing.computeIfAbsent(topic, this::create));
  }

  /** False only where the account was seen to lack the right. */
  boolean mayWrite(String topic) {
    return !closed.contains(topic);
  }

  int leastCap() {
    return existing.values().stream()
        .flatMap(topic -> capOf(topic).stream())
        .mapToInt(RecordCap::bytes)
        .reduce(cluster.largestRecord(), Math::min);
  }

  private Optional<RecordCap> capOf(FoundTopic topic) {
    return topic.cap().stream()
        .mapToObj(cap -> new RecordCap(topic.name(), Math.min(cap, cluster.largestRecord())))
        .findFirst();
  }

  private FoundTopic create(String name) {
    try (Admin admin = cluster.admin()) {
      FoundTopic found = FoundTopic.find(cluster, admin, name);
      Findings findings = new Findings();
      String problem = found.hidden() ? FoundTopic.HIDDEN : null;
      if (found.isMissing()) {
        problem =
            new TopicSetup(cluster, admin)
                .create(
                    new TopicSpec(name, TopicSpec.Use.INPUT),
                    TopicSetup.DEFAULT_PARTITIONS,
                    findings);
      }
      if (problem != null) {
        findings.fault(name, problem);
      }
      findings.report("Can't send to " + cluster + ":");
      return FoundTopic.awaitNew(cluster, admin, name);
    }
  }
}
