package io.kernelpool.kafka;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.text.Text;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.KafkaFailure;
import io.kernelpool.kafka.cluster.Topics;
import io.kernelpool.store.partition.StoredGrouping;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;

/** Refuses settings that would move a series away from its state. It reads the changelogs. */
public final class GroupingCheck {
  private static final int FETCH_BYTES = 1 << 20;
  private static final Duration LONGEST_STALL = Duration.ofSeconds(90);

  private GroupingCheck() {}

  /** Reads all of the state only when the settings' groups have changed since the last run. */
  public static void require(Cluster cluster, Settings settings) {
    StoredGrouping stored = new StoredGrouping();
    try (KafkaConsumer<byte[], byte[]> consumer = cluster.consumer(FETCH_BYTES)) {
      int partitions =
          replay(
              consumer,
              cluster.changelogTopics().get(Topics.STORES.indexOf(Topics.FEED_STORE)),
              record -> stored.feedChanged(record.partition(), record.key(), record.value()));
      if (stored.isKnownToMatch(settings, partitions)) {
        return;
      }
      replay(
          consumer,
          cluster.changelogTopics().get(Topics.STORES.indexOf(Topics.SERIES_STORE)),
          record -> stored.seriesChanged(record.key(), record.value()));
    } catch (AuthorizationException denied) {
      // The check of the cluster refuses to start without this right, and says all else that is
      // wrong.
      return;
    } catch (KafkaException problem) {
      throw new KafkaFailure(
          "The stored state's groups can't be read: " + Cluster.describe(problem), problem);
    }
    List<StoredGrouping.Move> moves = stored.moves(settings);
    if (!moves.isEmpty()) {
      StoredGrouping.Move first = moves.get(0);
      throw Reason.INVALID.because(
          "group",
          "the settings move "
              + moves.size()
              + " series with stored state into another group, such as "
              + Text.printable(
                  first.series() + " (from " + first.from() + " to " + first.to() + ")")
              + ". Nothing was changed. Go back to the old setting; or run 'kernelpool reset' to"
              + " process the inputs again under the new one; or, under the old one, drop those"
              + " series with 'kernelpool forget --series NAME'.");
    }
  }

  /** Passes on a topic's committed records, and returns how many partitions it has. */
  private static int replay(
      KafkaConsumer<byte[], byte[]> consumer,
      String topic,
      Consumer<ConsumerRecord<byte[], byte[]>> out) {
    List<TopicPartition> partitions =
        Lists.map(
            consumer.partitionsFor(topic), each -> new TopicPartition(topic, each.partition()));
    consumer.assign(partitions);
    if (partitions.isEmpty()) {
      return 0;
    }
    consumer.seekToBeginning(partitions);
    Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
    long progressAt = System.nanoTime();
    while (ends.entrySet().stream()
        .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
        out.accept(record);
        progressAt = System.nanoTime();
      }
      if (System.nanoTime() - progressAt > LONGEST_STALL.toNanos()) {
        throw new KafkaException(topic + " stopped delivering its records");
      }
    }
    return partitions.size();
  }
}
