package io.kernelpool.kafka;

import static org.apache.kafka.streams.StreamsConfig.producerPrefix;
import static org.apache.kafka.streams.StreamsConfig.restoreConsumerPrefix;

import io.kernelpool.kafka.admin.FormatCheck;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.Timeouts;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.streams.StreamsConfig;

/** The settings of the service's Streams application. */
final class StreamsSettings {
  /** Each thread has a producer and a consumer, whose buffers a small heap must hold. */
  private static final int MOST_THREADS = 4;

  private StreamsSettings() {}

  /** Kernelpool's defaults, then the user's, then those that can't change. */
  static Properties of(
      Cluster cluster, int partitions, int recordCap, Path stateDirectory, String instanceId) {
    Properties settings = new Properties();
    settings.putAll(forAvailability(instanceId));
    settings.putAll(cluster.timeouts().ofGroupMember("main.consumer.", "consumer."));
    settings.putAll(forSpeed(partitions, recordCap, cluster.timeouts()));
    Map<String, String> given = cluster.overrides();
    // Streams lets the narrower key win, so a default for one client would beat the user's for all.
    settings.keySet().removeIf(key -> hasBroaderForm(given, key.toString()));
    settings.putAll(PoolApplication.essentials(cluster));
    settings.putAll(given);
    settings.put(
        StreamsConfig.CLIENT_ID_CONFIG,
        FormatCheck.marked(
            given.getOrDefault(
                StreamsConfig.CLIENT_ID_CONFIG, cluster.applicationId() + "-" + instanceId)));
    settings.put(StreamsConfig.APPLICATION_ID_CONFIG, cluster.applicationId());
    settings.put(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, cluster.bootstrapServers());
    settings.put(StreamsConfig.STATE_DIR_CONFIG, stateDirectory.toString());
    return settings;
  }

  private static boolean hasBroaderForm(Map<String, String> given, String key) {
    return Stream.of("producer.", "restore.", "restore.consumer.")
        .anyMatch(
            prefix -> key.startsWith(prefix) && given.containsKey(key.substring(prefix.length())));
  }

  private static Map<String, Object> forAvailability(String instanceId) {
    return Map.of(
        StreamsConfig.NUM_STANDBY_REPLICAS_CONFIG,
        1,
        StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG,
        BoundedRocksDb.class,
        // Under its old id a restarted instance gets its partitions back at once.
        ConsumerConfig.GROUP_INSTANCE_ID_CONFIG,
        instanceId);
  }

  private static Map<String, Object> forSpeed(int partitions, int recordCap, Timeouts timeouts) {
    Map<String, Object> settings = new HashMap<>();
    settings.put(
        StreamsConfig.NUM_STREAM_THREADS_CONFIG,
        Math.min(partitions, Math.min(MOST_THREADS, Runtime.getRuntime().availableProcessors())));
    // This is the pace in a backlog; at other times CommitRequests sets a quicker one.
    settings.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 300);
    settings.put(StreamsConfig.POLL_MS_CONFIG, 20);
    // Enough to merge the writes of a round that comes at once; more only burdens the collector.
    settings.put(StreamsConfig.STATESTORE_CACHE_MAX_BYTES_CONFIG, 1 << 20);
    // Larger fetches are "humongous" to Java's collector, and each can set off a collection.
    settings.put(ConsumerConfig.FETCH_MAX_BYTES_CONFIG, 384 << 10);
    settings.put(ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG, 128 << 10);
    settings.put(restoreConsumerPrefix(ConsumerConfig.FETCH_MAX_BYTES_CONFIG), 8 << 20);
    settings.put(restoreConsumerPrefix(ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG), 1 << 20);
    // A transaction that follows the last too closely is asked to retry.
    settings.put(producerPrefix(ProducerConfig.RETRY_BACKOFF_MS_CONFIG), 5);
    // A commit sends what is waiting, and nobody sees a record before that.
    settings.put(ProducerConfig.LINGER_MS_CONFIG, timeouts.linger(100));
    settings.put(
        producerPrefix(ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG), timeouts.producerRequest());
    // A topic's cap is on the whole batch.
    settings.put(ProducerConfig.BATCH_SIZE_CONFIG, Math.min(256 << 10, recordCap / 2));
    return settings;
  }
}
