package io.kernelpool.kafka.admin;

import static java.util.Objects.requireNonNull;

import io.kernelpool.core.text.Times;
import io.kernelpool.core.warning.Warning;
import io.kernelpool.core.warning.Warnings;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.Findings;
import io.kernelpool.kafka.cluster.FoundTopic;
import io.kernelpool.kafka.cluster.KafkaFailure;
import io.kernelpool.kafka.cluster.Offsets;
import io.kernelpool.kafka.cluster.Pause;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeConsumerGroupsOptions;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.jspecify.annotations.Nullable;

/** Whether the application may use its consumer group, and its offsets and state agree. */
final class GroupCheck {
  private final Cluster cluster;
  private final Admin admin;
  private final Offsets offsets;
  private final Map<String, FoundTopic> found;
  private final Findings findings;

  GroupCheck(Cluster cluster, Admin admin, Map<String, FoundTopic> found, Findings findings) {
    this.cluster = cluster;
    this.admin = admin;
    this.offsets = new Offsets(cluster, admin);
    this.found = found;
    this.findings = findings;
  }

  /** Returns whether the state has been deleted from under the offsets. */
  boolean run(@Nullable Instant resumeFrom) {
    if (!allows(cluster, admin, AclOperation.READ)) {
      findings.fault(
          "This account may not use the consumer group "
              + cluster.applicationId()
              + ". Grant it Read.");
      return false;
    }
    // Another instance may be at work, and it commits offsets before it writes any state.
    boolean hasState =
        hasRecords(List.of(cluster.repartitionTopic())) && hasRecords(cluster.changelogTopics());
    List<TopicPartition> consumed = partitions(cluster.consumedTopics());
    Map<TopicPartition, Long> committed = offsets.committed();
    committed.keySet().retainAll(consumed);
    if (committed.isEmpty()) {
      if (hasState && isStillUncommitted(consumed)) {
        recover(consumed, resumeFrom);
      }
      return false;
    }
    warnOfLostInput(committed);
    List<String> deleted =
        cluster.changelogTopics().stream()
            .filter(name -> FoundTopic.find(cluster, admin, name).isMissing())
            .toList();
    for (String name : deleted) {
      findings.fault(
          name,
          "deleted, though the consumer group's offsets remain, so every series would start afresh."
              + " Run 'kernelpool reset' to rebuild the state from the inputs.");
    }
    return !deleted.isEmpty();
  }

  /** Of a group that does not exist yet, a broker tells only whether it may be described. */
  static boolean allows(Cluster cluster, Admin admin, AclOperation operation) {
    String group = cluster.applicationId();
    try {
      Set<AclOperation> allowed =
          requireNonNull(
                  cluster
                      .await(
                          admin
                              .describeConsumerGroups(
                                  List.of(group),
                                  new DescribeConsumerGroupsOptions()
                                      .includeAuthorizedOperations(true))
                              .all())
                      .get(group))
              .authorizedOperations();
      return allowed == null || allowed.isEmpty() || allowed.contains(operation);
    } catch (KafkaFailure failure) {
      if (failure.getCause() instanceof GroupIdNotFoundException) {
        return true;
      }
      if (failure.getCause() instanceof AuthorizationException) {
        return false;
      }
      throw failure;
    }
  }

  /** The offsets of a transaction show a moment later than its records may. */
  private boolean isStillUncommitted(List<TopicPartition> consumed) {
    Pause.of(Duration.ofSeconds(1));
    return Collections.disjoint(offsets.committed().keySet(), consumed);
  }

  private void recover(List<TopicPartition> consumed, @Nullable Instant resumeFrom) {
    if (resumeFrom != null) {
      Map<TopicPartition, OffsetAndMetadata> commits = new HashMap<>();
      offsets
          .from(Math.max(0, resumeFrom.toEpochMilli()), consumed)
          .forEach((partition, offset) -> commits.put(partition, new OffsetAndMetadata(offset)));
      cluster.await(admin.alterConsumerGroupOffsets(cluster.applicationId(), commits).all());
      findings.caution(
          "The offsets were gone; carrying on with the records sent from " + resumeFrom + ".");
      return;
    }
    long lastWritten = offsets.lastWritten(partitions(cluster.changelogTopics()));
    findings.fault(
        ("There is state, but the consumer group %s has no offsets, as after a stop longer than the"
                + " brokers' offsets.retention.minutes. All input would be applied a second time."
                + " Either run 'kernelpool reset', which rebuilds the state from the inputs, or"
                + " keep the state with --resume-from TIME, which skips the records sent before"
                + " then%s.")
            .formatted(
                cluster.applicationId(),
                lastWritten < 0
                    ? ""
                    : "; the state was last written at " + Times.format(lastWritten)));
  }

  private void warnOfLostInput(Map<TopicPartition, Long> committed) {
    Map<String, Long> lost = new TreeMap<>();
    offsets
        .starts(committed.keySet())
        .forEach(
            (partition, start) ->
                lost.merge(
                    partition.topic(),
                    Math.max(0, start - committed.getOrDefault(partition, start)),
                    Long::sum));
    // The application removes the internal topic's records itself, and may be doing so now.
    lost.remove(cluster.repartitionTopic());
    lost.values().removeIf(count -> count == 0);
    lost.forEach(
        (topic, count) ->
            Warnings.raise(
                Warning.INPUT_LOST,
                "Retention removed up to %d records of %s before they were processed. Send them again, and raise the topic's retention."
                    .formatted(count, topic)));
  }

  private boolean hasRecords(List<String> topics) {
    return offsets.ends(partitions(topics)).values().stream().anyMatch(end -> end > 0);
  }

  private List<TopicPartition> partitions(List<String> topics) {
    return topics.stream()
        .flatMap(topic -> requireNonNull(found.get(topic)).partitions().stream())
        .toList();
  }
}
