package io.kernelpool.kafka.client;

import static java.util.Objects.requireNonNull;

import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.warning.Warning;
import io.kernelpool.core.warning.Warnings;
import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.wire.WireFormat;
import io.kernelpool.wire.registry.SchemaRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Reads committed results, in whichever encoding, as JSON. It is not thread-safe. */
public final class ResultReader implements AutoCloseable {
  private final Cluster cluster;
  private final Map<String, ResultKind> kinds = new HashMap<>();
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final WireFormat format;
  private final boolean fromBeginning;
  private Map<TopicPartition, Long> endsAtStart = Map.of();
  private long unreadableCount;

  public ResultReader(
      Cluster cluster,
      @Nullable SchemaRegistry registry,
      List<ResultKind> wanted,
      boolean fromBeginning) {
    this.cluster = cluster;
    this.format = new WireFormat(WireFormat.Encoding.AVRO, registry);
    this.fromBeginning = fromBeginning;
    wanted.forEach(kind -> kinds.put(cluster.topics().of(kind), kind));
    consumer = cluster.consumer(ConsumerConfig.DEFAULT_MAX_PARTITION_FETCH_BYTES);
  }

  /** Finds the topics, and returns false if one does not exist yet. */
  public boolean attach() {
    try {
      List<TopicPartition> partitions = new ArrayList<>();
      for (String topic : kinds.keySet()) {
        List<PartitionInfo> found =
            consumer.partitionsFor(topic, Duration.ofMillis(cluster.timeouts().call()));
        if (found.isEmpty()) {
          return false;
        }
        found.forEach(each -> partitions.add(new TopicPartition(topic, each.partition())));
      }
      consumer.assign(partitions);
      endsAtStart = consumer.endOffsets(partitions);
      (fromBeginning ? consumer.beginningOffsets(partitions) : endsAtStart).forEach(consumer::seek);
      return true;
    } catch (KafkaException problem) {
      throw cluster.failure(problem);
    }
  }

  /** Whether all that was there at {@link #attach} has been read. */
  public boolean isCaughtUp() {
    return endsAtStart.entrySet().stream()
        .allMatch(end -> consumer.position(end.getKey()) >= end.getValue());
  }

  /** Passes on what arrives within a time, and returns how many records that was. */
  public int poll(Duration wait, BiConsumer<ResultKind, byte[]> out) {
    return pollRecords(wait, record -> out.accept(record.kind, record.json));
  }

  /** A result, where it lies in its topic, and when it was written. */
  public record Read(ResultKind kind, byte[] json, int partition, long offset, long time) {}

  /** As {@link #poll}, with each result's place. */
  public int pollRecords(Duration wait, Consumer<Read> out) {
    ConsumerRecords<byte[], byte[]> records;
    try {
      records = consumer.poll(wait);
    } catch (KafkaException problem) {
      throw cluster.failure(problem);
    }
    for (ConsumerRecord<byte[], byte[]> record : records) {
      byte[] json = record.value() == null ? null : toJson(record);
      if (json != null) {
        ResultKind kind = requireNonNull(kinds.get(record.topic()));
        out.accept(new Read(kind, json, record.partition(), record.offset(), record.timestamp()));
      }
    }
    return records.count();
  }

  private byte @Nullable [] toJson(ConsumerRecord<byte[], byte[]> record) {
    try {
      return format.toJson(record.value(), record.headers());
    } catch (RefusedException unreadable) {
      unreadableCount++;
      Warnings.raise(
          Warning.RESULTS_UNREADABLE,
          "Skipping records of %s that can't be read: %s"
              .formatted(record.topic(), unreadable.getMessage()));
      return null;
    }
  }

  /** How many records were skipped. */
  public long unreadable() {
    return unreadableCount;
  }

  @Override
  public void close() {
    consumer.close();
  }
}
