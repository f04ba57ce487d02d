package io.kernelpool.kafka.cluster;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/** Where partitions start and end, and how far the application has come in them. */
public record Offsets(Cluster cluster, Admin admin) {

  public Map<TopicPartition, Long> starts(Collection<TopicPartition> partitions) {
    return offsets(partitions, OffsetSpec.earliest(), IsolationLevel.READ_UNCOMMITTED);
  }

  /** Past every record, committed or not. */
  public Map<TopicPartition, Long> ends(Collection<TopicPartition> partitions) {
    return offsets(partitions, OffsetSpec.latest(), IsolationLevel.READ_UNCOMMITTED);
  }

  public Map<TopicPartition, Long> committedEnds(Collection<TopicPartition> partitions) {
    return offsets(partitions, OffsetSpec.latest(), IsolationLevel.READ_COMMITTED);
  }

  /** The first record with a timestamp from a time on, or else the end. */
  public Map<TopicPartition, Long> from(long millis, Collection<TopicPartition> partitions) {
    Map<TopicPartition, Long> ends = ends(partitions);
    offsets(partitions, OffsetSpec.forTimestamp(millis), IsolationLevel.READ_UNCOMMITTED)
        .forEach(
            (partition, offset) -> ends.merge(partition, offset, (end, at) -> at < 0 ? end : at));
    return ends;
  }

  /** The latest timestamp in some partitions; negative if there is none. */
  public long lastWritten(Collection<TopicPartition> partitions) {
    return list(partitions, OffsetSpec.maxTimestamp(), IsolationLevel.READ_UNCOMMITTED)
        .values()
        .stream()
        .mapToLong(ListOffsetsResultInfo::timestamp)
        .max()
        .orElse(-1);
  }

  public Map<TopicPartition, Long> committed() {
    Map<TopicPartition, Long> committed = new HashMap<>();
    cluster
        .await(
            admin.listConsumerGroupOffsets(cluster.applicationId()).partitionsToOffsetAndMetadata())
        .forEach(
            (partition, commit) -> {
              if (commit != null) {
                committed.put(partition, commit.offset());
              }
            });
    return committed;
  }

  private Map<TopicPartition, Long> offsets(
      Collection<TopicPartition> partitions, OffsetSpec spec, IsolationLevel isolation) {
    Map<TopicPartition, Long> offsets = new HashMap<>();
    list(partitions, spec, isolation)
        .forEach((partition, at) -> offsets.put(partition, at.offset()));
    return offsets;
  }

  private Map<TopicPartition, ListOffsetsResultInfo> list(
      Collection<TopicPartition> partitions, OffsetSpec spec, IsolationLevel isolation) {
    Map<TopicPartition, OffsetSpec> wanted = new HashMap<>();
    partitions.forEach(partition -> wanted.put(partition, spec));
    return wanted.isEmpty()
        ? Map.of()
        : cluster.await(admin.listOffsets(wanted, new ListOffsetsOptions(isolation)).all());
  }
}
