package io.kernelpool.app.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.dynatrace.hash4j.hashing.Hashing;
import io.kernelpool.core.id.TrackId;
import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.KafkaFailure;
import io.kernelpool.wire.WireFormat;
import io.kernelpool.wire.registry.SchemaRegistry;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Whole pooled records, which are too large to keep in memory. It remembers where each round's last
 * revision lies in the topic, and fetches it when asked. Thread-safe.
 */
final class PooledArchive implements AutoCloseable {
  /** At 16 bytes each. */
  private static final int PLACES_KEPT = 1_000_000;

  private static final int FEWEST_PER_TRACK = 64;
  private static final int OFFSET_BITS = 48;
  private static final Duration POLL = Duration.ofMillis(100);
  private static final int MOST_POLLS = 50;

  private final Cluster cluster;
  private final WireFormat format;
  private final Map<TrackId, Places> tracks = new HashMap<>();
  private final Object fetching = new Object();
  private @Nullable Consumer<byte[], byte[]> consumer;
  private boolean closed;

  /** A track's records, oldest first: the hash of a target, then its partition and offset. */
  private static final class Places {
    private long[] pairs = new long[8];
    private int length;

    /** When full, it keeps the newest {@code kept} and makes room for half as many again. */
    void add(long target, long place, int kept) {
      if (length == pairs.length) {
        int from = Math.max(0, length - 2 * kept);
        length -= from;
        pairs = Arrays.copyOfRange(pairs, from, from + length + 2 * (length / 4 + 1));
      }
      pairs[length++] = target;
      pairs[length++] = place;
    }

    long find(long target) {
      for (int at = length - 2; at >= 0; at -= 2) {
        if (pairs[at] == target) {
          return pairs[at + 1];
        }
      }
      return -1;
    }
  }

  PooledArchive(Cluster cluster, @Nullable SchemaRegistry registry) {
    this.cluster = cluster;
    this.format = new WireFormat(WireFormat.Encoding.AVRO, registry);
  }

  private static long hash(String target) {
    return Hashing.murmur3_128().hashBytesToLong(target.getBytes(UTF_8));
  }

  synchronized void note(TrackId track, String target, int partition, long offset) {
    Places places = tracks.computeIfAbsent(track, id -> new Places());
    places.add(
        hash(target),
        (long) partition << OFFSET_BITS | offset,
        Math.max(FEWEST_PER_TRACK, PLACES_KEPT / tracks.size()));
  }

  private synchronized long placeOf(TrackId track, String target) {
    Places places = tracks.get(track);
    return places == null ? -1 : places.find(hash(target));
  }

  /** The record as JSON, or null if it is unknown or the topic no longer holds it. */
  byte @Nullable [] fetch(TrackId track, String target) {
    long place = placeOf(track, target);
    if (place < 0) {
      return null;
    }
    TopicPartition partition =
        new TopicPartition(cluster.topics().of(ResultKind.POOLED), (int) (place >>> OFFSET_BITS));
    ConsumerRecord<byte[], byte[]> record = read(partition, place & ((1L << OFFSET_BITS) - 1));
    return record == null ? null : format.toJson(record.value(), record.headers());
  }

  private @Nullable ConsumerRecord<byte[], byte[]> read(TopicPartition partition, long offset) {
    synchronized (fetching) {
      if (closed) {
        throw new KafkaFailure("The service is stopping", null);
      }
      if (consumer == null) {
        // The fetch that the client sends ahead would otherwise hold up the next request.
        consumer =
            cluster.consumer(
                Map.of(
                    ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 0,
                    ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 1,
                    ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG, 1,
                    ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none"));
      }
      try {
        consumer.assign(List.of(partition));
        consumer.seek(partition, offset);
        for (int polls = 0; polls < MOST_POLLS; polls++) {
          List<ConsumerRecord<byte[], byte[]>> found = consumer.poll(POLL).records(partition);
          if (!found.isEmpty()) {
            return found.get(0).offset() == offset ? found.get(0) : null;
          }
        }
      } catch (OffsetOutOfRangeException deleted) {
        return null;
      } catch (KafkaException outage) {
        throw new KafkaFailure("Kafka reports: " + Cluster.describe(outage), outage);
      }
      throw new KafkaFailure("Kafka did not send the record in time", null);
    }
  }

  @Override
  public void close() {
    synchronized (fetching) {
      closed = true;
      if (consumer != null) {
        consumer.close();
      }
    }
  }
}
