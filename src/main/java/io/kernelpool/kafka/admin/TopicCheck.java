package io.kernelpool.kafka.admin;

import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_DELETE;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;

import io.kernelpool.engine.cost.RecordCap;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.Findings;
import io.kernelpool.kafka.cluster.FoundTopic;
import io.kernelpool.kafka.cluster.RecordCaps;
import io.kernelpool.kafka.cluster.TopicSpec;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.acl.AclOperation;

/** Whether a topic that exists suits its use: this account's rights on it, and its settings. */
record TopicCheck(TopicSpec spec, FoundTopic found, Findings findings) {

  void rights() {
    switch (spec.use()) {
      case INPUT -> {
        need(AclOperation.READ, "Read");
        want(AclOperation.WRITE, "Write", "events can't be posted to the service");
      }
      case COMMANDS -> want(AclOperation.READ, "Read", "'kernelpool forget' has no effect");
      case RESULT, LATEST_RESULT -> {
        need(AclOperation.WRITE, "Write");
        want(AclOperation.READ, "Read", "the dashboard and the API can't show these results");
      }
      case REPARTITION, CHANGELOG -> {
        need(AclOperation.READ, "Read");
        need(AclOperation.WRITE, "Write");
      }
    }
    if (spec.use() == TopicSpec.Use.REPARTITION) {
      want(AclOperation.DELETE, "Delete", "processed records are never removed from it");
    }
  }

  private void need(AclOperation operation, String name) {
    if (!found.allows(operation)) {
      findings.fault(spec.name(), "this account lacks " + name + ". Grant it.");
    }
  }

  private void want(AclOperation operation, String name, String cost) {
    if (!found.allows(operation)) {
      findings.caution(spec.name(), "this account lacks " + name + ", so " + cost + ". Grant it.");
    }
  }

  void cleanup() {
    String policy = found.setting(CLEANUP_POLICY_CONFIG);
    if (policy.isEmpty()) {
      return;
    }
    String has = "has cleanup.policy=" + policy;
    String expiry = policy.contains(CLEANUP_POLICY_DELETE) ? expiry() : "";
    switch (spec.use()) {
      case CHANGELOG -> {
        if (!expiry.isEmpty()) {
          fault(has + " and " + expiry + ", so Kafka would delete the state", "compact");
        } else if (!found.isCompacted()) {
          caution(has + ", so it grows for ever and restarts get slower", "compact");
        }
      }
      case REPARTITION -> {
        if (found.isCompacted()) {
          fault(has + ", so Kafka would drop events before they are processed", "delete");
        } else if (!expiry.isEmpty()) {
          findings.caution(
              spec.name(),
              "has "
                  + expiry
                  + ", so a backlog can be deleted before it is processed. Set that to -1.");
        }
      }
      case INPUT, COMMANDS, RESULT -> {
        if (found.isCompacted()) {
          caution(has + ", so Kafka keeps only each series' newest record", "delete");
        }
      }
      case LATEST_RESULT -> {
        if (!expiry.isEmpty()) {
          caution(has + " and " + expiry + ", so a quiet track's weights vanish", "compact");
        }
      }
    }
  }

  /** The settings by which records are deleted; empty if they never are. */
  private String expiry() {
    return Stream.of(RETENTION_MS_CONFIG, RETENTION_BYTES_CONFIG)
        .filter(key -> found.setting(key).matches("\\d+"))
        .map(key -> key + "=" + found.setting(key))
        .collect(Collectors.joining(", "));
  }

  private void fault(String finding, String policy) {
    findings.fault(spec.name(), finding + ". Set cleanup.policy=" + policy + ".");
  }

  private void caution(String finding, String policy) {
    findings.caution(spec.name(), finding + ". Set cleanup.policy=" + policy + ".");
  }

  void partitions(int wanted, String like) {
    if (found.partitions().size() != wanted) {
      findings.fault(
          spec.name(),
          "has %d partitions, but must have %d, like %s. Create it again; if it holds state, 'kernelpool reset' first."
              .formatted(found.partitions().size(), wanted, like));
    }
  }

  /** The least of the topic's own cap and those that the user set. */
  RecordCap cap(Cluster cluster) {
    int unknown = cluster.toldCap().orElse(RecordCaps.USUAL);
    if (found.cap().isEmpty()) {
      findings.caution(
          spec.name(),
          "this account can't read the settings, so cleanup.policy is unchecked and records are kept under %d bytes. Grant DescribeConfigs."
              .formatted(unknown));
    }
    int cap = Math.min(found.cap().orElse(unknown), cluster.largestRecord());
    if (cap < RecordCaps.LEAST) {
      findings.fault(
          spec.name(),
          "takes records of only %d bytes. Raise max.message.bytes, and any lower limit in Kernelpool's settings, to %d or more."
              .formatted(cap, RecordCaps.LEAST));
    }
    return new RecordCap(spec.name(), cap);
  }
}
