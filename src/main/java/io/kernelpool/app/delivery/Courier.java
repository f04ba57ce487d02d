package io.kernelpool.app.delivery;

import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.warning.Warning;
import io.kernelpool.core.warning.Warnings;
import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.wire.WireFormat;
import io.kernelpool.wire.registry.SchemaRegistry;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Takes each {@code action} alert to one destination, in order and at least once. It reads the
 * alerts topic on a thread of its own, so the topology never waits for it. Its consumer group gives
 * each partition to one instance, and an offset is committed only after the delivery, or after the
 * destination has refused that very alert again and again.
 */
public final class Courier implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(500);
  private static final long FIRST_WAIT_MILLIS = 250;
  private static final long LONGEST_WAIT_MILLIS = 15_000;
  private static final long STOP_MILLIS = 3000;

  /** Even at a slow destination, so many take less than the five minutes allowed between polls. */
  private static final int RECORDS_PER_POLL = 25;

  /** An alert that is refused this often is set aside, so that later ones can go on. */
  private static final int MOST_REFUSALS = 3;

  private final Cluster cluster;
  private final WireFormat format;
  private final Destination destination;
  private final Thread thread;
  private final CountDownLatch stop = new CountDownLatch(1);
  private final AtomicLong deliveries = new AtomicLong();

  /** For each partition whose history is still being read, the first offset not yet delivered. */
  private final Map<TopicPartition, Long> recalling = new HashMap<>();

  /** For each partition, how often the alert that is next has been refused. */
  private final Map<TopicPartition, Integer> refusals = new HashMap<>();

  private int failuresInARow;

  public Courier(Cluster cluster, @Nullable SchemaRegistry registry, Destination destination) {
    this.cluster = cluster;
    this.format = new WireFormat(WireFormat.Encoding.AVRO, registry);
    this.destination = destination;
    thread = new Thread(this::run, "kernelpool-" + destination.name());
    thread.setDaemon(true);
    thread.start();
  }

  public long deliveries() {
    return deliveries.get();
  }

  private void run() {
    Map<String, Object> group = new HashMap<>(cluster.timeouts().ofGroupMember("consumer."));
    group.put(ConsumerConfig.GROUP_ID_CONFIG, cluster.applicationId() + "-" + destination.name());
    group.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, RECORDS_PER_POLL);
    group.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
    group.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    while (isRunning()) {
      try (Consumer<byte[], byte[]> consumer = cluster.consumer(group)) {
        consumer.subscribe(List.of(cluster.topics().of(ResultKind.ALERTS)), new Handover(consumer));
        while (isRunning()) {
          carry(consumer, consumer.poll(POLL));
        }
      } catch (RuntimeException outage) {
        waitAfter("the alerts can't be read from Kafka: " + Cluster.describe(outage));
      }
    }
  }

  private boolean isRunning() {
    return stop.getCount() > 0;
  }

  /** After a failure it rewinds and returns, so that polling goes on and the group keeps it. */
  private void carry(Consumer<byte[], byte[]> consumer, ConsumerRecords<byte[], byte[]> records) {
    Map<TopicPartition, Long> unhandled = new HashMap<>();
    records
        .partitions()
        .forEach(each -> unhandled.put(each, records.records(each).get(0).offset()));
    try {
      for (TopicPartition partition : records.partitions()) {
        for (ConsumerRecord<byte[], byte[]> record : records.records(partition)) {
          unhandled.put(partition, record.offset());
          if (!isRunning()) {
            return;
          }
          handle(consumer, partition, record);
        }
        unhandled.remove(partition);
      }
      recalling.entrySet().removeIf(each -> consumer.position(each.getKey()) >= each.getValue());
      if (recalling.isEmpty()) {
        if (!records.isEmpty()) {
          // Only to skip what is not wanted: each delivery has its own commit.
          consumer.commitAsync((offsets, failure) -> {});
        }
        if (destination.tend()) {
          failuresInARow = 0;
        }
      }
    } catch (Undelivered failure) {
      unhandled.forEach(consumer::seek);
      waitAfter(String.valueOf(failure.getMessage()));
    }
  }

  private void handle(
      Consumer<byte[], byte[]> consumer,
      TopicPartition partition,
      ConsumerRecord<byte[], byte[]> record)
      throws Undelivered {
    OutgoingAlert outgoing = open(record);
    if (outgoing == null || !destination.wants(outgoing)) {
      return;
    }
    if (record.offset() < recalling.getOrDefault(partition, 0L)) {
      destination.recall(outgoing);
      return;
    }
    try {
      destination.deliver(outgoing);
      deliveries.incrementAndGet();
    } catch (Undelivered failure) {
      if (!failure.refusesContent() || refusals.merge(partition, 1, Integer::sum) < MOST_REFUSALS) {
        throw failure;
      }
      setAside(outgoing, record, failure);
    }
    refusals.remove(partition);
    failuresInARow = 0;
    consumer.commitSync(Map.of(partition, new OffsetAndMetadata(record.offset() + 1)));
  }

  private void setAside(
      OutgoingAlert outgoing, ConsumerRecord<byte[], byte[]> record, Undelivered refusal) {
    destination.setAside(outgoing);
    Warnings.raise(
        Warning.ALERT_SET_ASIDE,
        "The %s refused an alert %d times, so it is set aside: %s. It is '%s %s' of %s, and stays in %s, partition %d, offset %d."
            .formatted(
                destination.name(),
                MOST_REFUSALS,
                refusal.getMessage(),
                outgoing.alert().kind(),
                outgoing.alert().state(),
                outgoing.alert().series(),
                record.topic(),
                record.partition(),
                record.offset()));
  }

  private @Nullable OutgoingAlert open(ConsumerRecord<byte[], byte[]> record) {
    if (record.value() == null) {
      return null;
    }
    try {
      return OutgoingAlert.of(
          format.toJson(record.value(), record.headers()), record.partition(), record.timestamp());
    } catch (RefusedException | IOException foreign) {
      Warnings.raise(
          Warning.RESULTS_UNREADABLE,
          "Delivery skips records of " + record.topic() + " that are not alerts");
      return null;
    }
  }

  private void waitAfter(String failure) {
    if (!isRunning()) {
      return;
    }
    Warnings.raise(
        Warning.DELIVERY,
        "Alerts are waiting for the "
            + destination.name()
            + ", and will be sent again: "
            + failure);
    long millis =
        Math.min(LONGEST_WAIT_MILLIS, FIRST_WAIT_MILLIS << Math.min(failuresInARow++, 10));
    try {
      stop.await(millis, TimeUnit.MILLISECONDS);
    } catch (InterruptedException interrupted) {
      stop.countDown();
    }
  }

  /** What is in flight at the end is sent again by whoever comes next. */
  @Override
  public void close() {
    stop.countDown();
    try {
      thread.join(STOP_MILLIS);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Moves what a destination remembers along with the partitions. */
  private final class Handover implements ConsumerRebalanceListener {
    private final Consumer<byte[], byte[]> consumer;

    Handover(Consumer<byte[], byte[]> consumer) {
      this.consumer = consumer;
    }

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
      if (!destination.needsHistory() || partitions.isEmpty()) {
        return;
      }
      consumer
          .committed(Set.copyOf(partitions))
          .forEach((partition, done) -> recalling.put(partition, done == null ? 0 : done.offset()));
      consumer.seekToBeginning(partitions);
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
      for (TopicPartition partition : partitions) {
        recalling.remove(partition);
        refusals.remove(partition);
        destination.release(partition.partition());
      }
    }
  }
}
