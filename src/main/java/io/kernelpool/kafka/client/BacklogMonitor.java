package io.kernelpool.kafka.client;

import io.kernelpool.core.warning.Warning;
import io.kernelpool.core.warning.Warnings;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.FoundTopic;
import io.kernelpool.kafka.cluster.KafkaFailure;
import io.kernelpool.kafka.cluster.Offsets;
import io.kernelpool.kafka.cluster.OpenTransaction;
import io.kernelpool.kafka.cluster.Pause;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells a quiet spell from a backlog, so that {@code grace} can't run out while the forecasts that
 * an outcome waits for are still queued, here or on another instance.
 *
 * <p>It notes where the inputs end, waits for the application to commit past those ends, does the
 * same for the internal topic, and then knows that all input sent before it began is processed.
 */
final class BacklogMonitor implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(BacklogMonitor.class);
  private static final Duration BUSY_PAUSE = Duration.ofMillis(100);
  private static final Duration RETRY_PAUSE = Duration.ofSeconds(1);
  private static final Duration STALL = Duration.ofSeconds(60);
  private static final long IDLE_PAUSE_MILLIS = 5000;

  /** The probe only ever wants a partition's next record. */
  private static final int PROBE_BYTES = 16 << 10;

  /** A guess at how many events a record of the internal topic holds in a backlog. */
  private static final int EVENTS_IN_PARCEL = 10;

  private final Cluster cluster;
  private final Admin admin;
  private final Offsets offsets;
  private final TransactionWatch transactions;
  private final KafkaConsumer<byte[], byte[]> probe;
  private final Thread thread = new Thread(this::watch, "kernelpool-backlog");

  /** Per partition, an offset before which no record is left to process. */
  private final Map<TopicPartition, Long> done = new HashMap<>();

  private final Map<TopicPartition, Long> firstWaiting = new HashMap<>();
  private long measuredAt;
  private volatile long caughtUpTo = Long.MIN_VALUE;
  private volatile long askedAt;
  private volatile long lag;
  private volatile long eventsQueued;
  private volatile boolean closed;

  BacklogMonitor(Cluster cluster, Admin admin, TransactionWatch transactions) {
    this.transactions = transactions;
    this.cluster = cluster;
    this.admin = admin;
    this.offsets = new Offsets(cluster, admin);
    this.probe = cluster.consumer(PROBE_BYTES);
    thread.setDaemon(true);
  }

  void start() {
    thread.start();
  }

  /** The wall-clock time by which all input that had been sent has been processed. */
  long caughtUpTo() {
    askedAt = System.currentTimeMillis();
    return caughtUpTo;
  }

  /** Offsets not yet processed, at the last look. */
  long lag() {
    return lag;
  }

  /** About how many events those are. It keeps the monitor looking while it is asked. */
  long eventsQueued() {
    askedAt = System.currentTimeMillis();
    return eventsQueued;
  }

  private void watch() {
    long lookedAt = 0;
    try (probe) {
      while (!closed) {
        long now = System.currentTimeMillis();
        try {
          if (askedAt >= lookedAt || now - lookedAt > IDLE_PAUSE_MILLIS) {
            lookedAt = now;
            awaitProcessed(cluster.topics().inputs());
            awaitProcessed(List.of(cluster.repartitionTopic()));
            caughtUpTo = now;
            measureLag();
          }
          Pause.of(BUSY_PAUSE);
        } catch (KafkaFailure | KafkaException outage) {
          warnOf(outage);
        }
      }
    } catch (KafkaException interruptedWhileClosing) {
      LOG.debug("The backlog probe did not close cleanly", interruptedWhileClosing);
    }
  }

  private void warnOf(RuntimeException outage) {
    if (!closed) {
      Warnings.raise(
          Warning.BACKLOG_UNKNOWN,
          "The backlog can't be measured, so outcomes that wait for grace go on waiting, and the"
              + " lag is out of date: "
              + Cluster.describe(outage));
      LockSupport.parkNanos(RETRY_PAUSE.toNanos());
    }
  }

  private void awaitProcessed(List<String> topics) {
    // An open transaction hides every record after it, so the ends must count uncommitted ones.
    Map<TopicPartition, Long> ends = offsets.ends(partitions(topics));
    long movedAt = System.nanoTime();
    while (!closed && !reached(ends)) {
      Map<TopicPartition, Long> before = Map.copyOf(done);
      offsets.committed().forEach((partition, offset) -> done.merge(partition, offset, Math::max));
      // A probe is dear, and is of no use while commits still bring the ends nearer.
      if (left(ends, done) == left(ends, before)) {
        ends.forEach(this::skipMarkers);
      }
      if (left(ends, done) < left(ends, before)) {
        movedAt = System.nanoTime();
      } else if (System.nanoTime() - movedAt > STALL.toNanos()) {
        movedAt = System.nanoTime();
        warnOfStall(ends);
      }
      if (!reached(ends)) {
        Pause.of(BUSY_PAUSE);
        measureLag();
      }
    }
  }

  private void warnOfStall(Map<TopicPartition, Long> ends) {
    List<String> stalled =
        ends.keySet().stream()
            .filter(each -> done.getOrDefault(each, 0L) < ends.getOrDefault(each, 0L))
            .map(TopicPartition::toString)
            .sorted()
            .toList();
    List<OpenTransaction> open = transactions.lasting();
    Warnings.raise(
        Warning.STALLED,
        "Nothing has been processed for %d s on %s. ".formatted(STALL.toSeconds(), stalled)
            + (open.isEmpty()
                ? "A producer may have left a transaction open, or the instance that has them is"
                    + " stopped, restoring or waiting for the registry."
                : "A producer has left a transaction open in "
                    + open.stream().map(Object::toString).collect(Collectors.joining("; "))
                    + "."));
  }

  private List<TopicPartition> partitions(List<String> topics) {
    return cluster.await(admin.describeTopics(topics).allTopicNames()).values().stream()
        .flatMap(topic -> FoundTopic.partitionsOf(topic).stream())
        .toList();
  }

  private void measureLag() {
    if (System.currentTimeMillis() - measuredAt < 1000) {
      return;
    }
    measuredAt = System.currentTimeMillis();
    Map<TopicPartition, Long> ends =
        new HashMap<>(offsets.committedEnds(partitions(cluster.consumedTopics())));
    long all = left(ends, done);
    ends.keySet().removeIf(partition -> partition.topic().equals(cluster.repartitionTopic()));
    long inputs = left(ends, done);
    lag = all;
    eventsQueued = inputs + EVENTS_IN_PARCEL * (all - inputs);
  }

  private boolean reached(Map<TopicPartition, Long> ends) {
    return left(ends, done) == 0;
  }

  private static long left(Map<TopicPartition, Long> ends, Map<TopicPartition, Long> processed) {
    return ends.entrySet().stream()
        .mapToLong(end -> Math.max(0, end.getValue() - processed.getOrDefault(end.getKey(), 0L)))
        .sum();
  }

  /** Transaction markers and aborted records take offsets that may never be committed past. */
  private void skipMarkers(TopicPartition partition, long end) {
    long from = done.getOrDefault(partition, 0L);
    // A record that was seen waiting is still waiting, so there is no need to fetch it again.
    if (from < end && !Objects.equals(firstWaiting.get(partition), from)) {
      probe.assign(List.of(partition));
      probe.seek(partition, from);
      List<ConsumerRecord<byte[], byte[]>> records =
          probe.poll(BUSY_PAUSE.multipliedBy(10)).records(partition);
      done.put(partition, records.isEmpty() ? probe.position(partition) : records.get(0).offset());
      if (!records.isEmpty()) {
        firstWaiting.put(partition, records.get(0).offset());
      }
    }
  }

  @Override
  public void close() {
    closed = true;
    thread.interrupt();
  }
}
