package io.kernelpool.kafka.client;

import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Forget;
import io.kernelpool.core.input.Origin;
import io.kernelpool.core.input.PlacedForget;
import io.kernelpool.core.warning.Warning;
import io.kernelpool.core.warning.Warnings;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.FoundTopic;
import io.kernelpool.kafka.cluster.KafkaFailure;
import io.kernelpool.kafka.cluster.Offsets;
import io.kernelpool.kafka.cluster.Pause;
import io.kernelpool.wire.json.Command;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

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

  /** How far each partition has been read; empty while the topic is missing or can't be read. */
  private volatile Map<TopicPartition, Long> readTo = Map.of();

  /** The wall-clock time before which no command is left unread. */
  private final AtomicLong completeUpTo = new AtomicLong(Long.MIN_VALUE);

  private volatile boolean lastAskFailed;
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

  /**
   * Returns once every command that Kafka had by a time has been read. After a pause or an outage
   * the inputs may flow again well before this log's own consumer does.
   */
  void awaitGivenBy(long time) {
    if (time < completeUpTo.get()) {
      return;
    }
    long askedAt = System.currentTimeMillis();
    Map<TopicPartition, Long> ends = null;
    while (!closed && !readTo.isEmpty() && (ends == null || !hasRead(ends))) {
      if (ends == null) {
        ends = endsIfKnown();
      } else {
        Pause.of(Duration.ofMillis(2));
      }
    }
    completeUpTo.accumulateAndGet(askedAt, Math::max);
  }

  /** Null in an outage, and empty after trouble that waiting won't mend. */
  private @Nullable Map<TopicPartition, Long> endsIfKnown() {
    try {
      // Asking where a deleted topic ends times out, as an outage does.
      if (lastAskFailed && FoundTopic.find(cluster, admin, topic).isMissing()) {
        return Map.of();
      }
      Map<TopicPartition, Long> ends = new Offsets(cluster, admin).committedEnds(readTo.keySet());
      lastAskFailed = false;
      return ends;
    } catch (KafkaFailure problem) {
      lastAskFailed = true;
      warnOf(problem);
      return problem.getCause() instanceof TimeoutException ? null : Map.of();
    }
  }

  private boolean hasRead(Map<TopicPartition, Long> ends) {
    Map<TopicPartition, Long> positions = readTo;
    return ends.entrySet().stream()
        .allMatch(end -> positions.getOrDefault(end.getKey(), 0L) >= end.getValue());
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
    for (notePositions(); !hasRead(ends); notePositions()) {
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
          notePositions();
          continue;
        }
      } catch (KafkaFailure | KafkaException problem) {
        if (Cluster.rootOf(problem) instanceof AuthorizationException) {
          readTo = Map.of();
        }
        warnOf(problem);
      }
      LockSupport.parkNanos(RETRY.toNanos());
    }
    // The interrupt that ended the loop would also cut the closing short.
    Thread.interrupted();
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }

  private void warnOf(RuntimeException problem) {
    if (!closed) {
      Warnings.raise(
          Warning.COMMANDS,
          "Can't read %s, so 'kernelpool forget' waits: %s"
              .formatted(topic, Cluster.describe(problem)));
    }
  }

  private void notePositions() {
    readTo =
        consumer.assignment().stream().collect(Collectors.toMap(each -> each, consumer::position));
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
