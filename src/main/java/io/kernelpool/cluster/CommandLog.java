package io.kernelpool.cluster;

import io.kernelpool.distribution.RefusedException;
import io.kernelpool.event.Forget;
import io.kernelpool.event.Origin;
import io.kernelpool.event.PlacedForget;
import io.kernelpool.warning.Warning;
import io.kernelpool.warning.Warnings;
import io.kernelpool.wire.Command;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;

/**
 * Every command so far, read from the start of their topic before any input is processed, and then
 * followed. As one more source of the topology they would race the inputs in a replay, and a
 * cluster without their topic could not run at all.
 */
final class CommandLog implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(500);
  private static final Duration RETRY = Duration.ofSeconds(2);
  private static final Duration LONGEST_START = Duration.ofSeconds(60);

  private final Cluster cluster;
  private final Admin admin;
  private final String topic;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Thread thread = new Thread(this::follow, "kernelpool-commands");
  private final List<PlacedForget> commands = new CopyOnWriteArrayList<>();
  private volatile boolean closed;

  /** Returns once it has the commands that are there, if their topic is. */
  CommandLog(Cluster cluster, Admin admin) {
    this.cluster = cluster;
    this.admin = admin;
    topic = cluster.topics().commands();
    consumer = cluster.consumer(1 << 20);
    try {
      if (attach()) {
        catchUp();
      }
    } catch (KafkaFailure | KafkaException problem) {
      consumer.close(CloseOptions.timeout(Duration.ZERO));
      throw problem instanceof KafkaFailure failure ? failure : cluster.failure(problem);
    }
    thread.setDaemon(true);
    thread.start();
  }

  /** The commands after the first {@code known}, in the order that they were read. */
  List<PlacedForget> after(int known) {
    return known == commands.size() ? List.of() : commands.stream().skip(known).toList();
  }

  private boolean attach() {
    FoundTopic found = FoundTopic.find(cluster, admin, topic);
    if (found.allows(AclOperation.READ)) {
      consumer.assign(found.partitions());
      consumer.seekToBeginning(found.partitions());
    }
    return !consumer.assignment().isEmpty();
  }

  private void catchUp() {
    long started = System.nanoTime();
    Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
    while (ends.entrySet().stream()
        .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
      if (System.nanoTime() - started > LONGEST_START.toNanos()) {
        throw new KafkaFailure("Can't read " + topic + " to its end; is its broker up?", null);
      }
      read();
    }
  }

  private void follow() {
    while (!closed) {
      try {
        if (!consumer.assignment().isEmpty() || attach()) {
          read();
          continue;
        }
      } catch (KafkaFailure | KafkaException problem) {
        if (!closed) {
          Warnings.raise(
              Warning.COMMANDS,
              "Can't read %s, so 'kernelpool forget' waits: %s"
                  .formatted(topic, Cluster.describe(problem)));
        }
      }
      LockSupport.parkNanos(RETRY.toNanos());
    }
    // The interrupt that ended the loop would also cut the closing short.
    Thread.interrupted();
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }

  private void read() {
    ConsumerRecords<byte[], byte[]> records = consumer.poll(POLL);
    if (records.isEmpty()) {
      return;
    }
    try {
      Map<String, FoundTopic> inputs =
          FoundTopic.findAll(cluster, admin, cluster.topics().inputs());
      List<PlacedForget> placed = new ArrayList<>();
      for (ConsumerRecord<byte[], byte[]> record : records) {
        place(record, inputs, placed);
      }
      commands.addAll(placed);
    } catch (KafkaFailure outage) {
      records
          .partitions()
          .forEach(each -> consumer.seek(each, records.records(each).get(0).offset()));
      throw outage;
    }
  }

  private void place(
      ConsumerRecord<byte[], byte[]> record,
      Map<String, FoundTopic> inputs,
      List<PlacedForget> out) {
    try {
      Command command = Command.parse(record.value());
      out.add(
          new PlacedForget(
              new Forget(
                  command.series(),
                  command.member(),
                  record.timestamp(),
                  new Origin.Topic(topic, record.partition(), record.offset())),
              ends(command, record.timestamp(), inputs),
              System.currentTimeMillis()));
    } catch (RefusedException refusal) {
      Warnings.raise(
          Warning.COMMANDS,
          "Skipping %s partition %d offset %d: %s"
              .formatted(topic, record.partition(), record.offset(), refusal.getMessage()));
    }
  }

  /** A command that names no place, as one written by hand, goes by its record's timestamp. */
  private Map<PlacedForget.Partition, Long> ends(
      Command command, long sentAt, Map<String, FoundTopic> inputs) {
    Map<PlacedForget.Partition, Long> ends = new HashMap<>();
    if (command.after().isEmpty()) {
      new Offsets(cluster, admin)
          .from(
              Math.max(0, sentAt),
              inputs.values().stream().flatMap(input -> input.partitions().stream()).toList())
          .forEach(
              (at, end) -> ends.put(new PlacedForget.Partition(at.topic(), at.partition()), end));
    }
    for (Command.TopicEnd end : command.after()) {
      FoundTopic input = inputs.get(end.topic());
      if (input != null && input.exists() && input.id().equals(end.topicId())) {
        for (int partition = 0; partition < end.offsets().size(); partition++) {
          ends.put(
              new PlacedForget.Partition(end.topic(), partition), end.offsets().get(partition));
        }
      }
    }
    return ends;
  }

  @Override
  public void close() {
    closed = true;
    thread.interrupt();
  }
}
