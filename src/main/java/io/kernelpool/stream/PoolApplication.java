package io.kernelpool.stream;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Configures and runs the topology as one instance of a Streams application. */
public final class PoolApplication implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(PoolApplication.class);

  /** Each thread has a producer and a consumer, whose buffers a small heap must hold. */
  private static final int MOST_THREADS = 4;

  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(30);

  private final KafkaStreams streams;
  private final CompletableFuture<KafkaFailure> failure = new CompletableFuture<>();

  /** Call {@link #start} next. */
  public PoolApplication(
      Cluster cluster, ClusterLink link, DataDirectory data, Consumer<StreamsBuilder> topology) {
    StreamsBuilder builder = new StreamsBuilder();
    topology.accept(builder);
    Properties settings =
        settings(
            cluster,
            link.partitions(),
            data.state(cluster.applicationId(), link.generation()),
            data.instanceId());
    streams = Cluster.created(() -> new KafkaStreams(builder.build(), settings));
    streams.setUncaughtExceptionHandler(this::onThreadDeath);
    streams.setStateListener(
        (state, previous) -> {
          if (state == KafkaStreams.State.ERROR) {
            failure.complete(
                new KafkaFailure("The topology stopped; run with --verbose to see why", null));
          }
        });
  }

  /** The settings that the topology needs in any application. */
  public static Map<String, Object> essentials() {
    return Map.of(
        StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2,
        ProducerConfig.MAX_REQUEST_SIZE_CONFIG, Cluster.LARGEST_RECORD,
        ProducerConfig.BUFFER_MEMORY_CONFIG, Cluster.LARGEST_RECORD,
        // A round at the limits takes seconds, and the default of 10 s would abort it again and
        // again.
        ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, 60_000);
  }

  /** The Streams settings: Kernelpool's defaults, then the user's, then those that can't change. */
  private static Properties settings(
      Cluster cluster, int partitions, Path stateDirectory, String instanceId) {
    Properties settings = new Properties();
    // This is the pace in a backlog; at other times CommitRequests sets a quicker one.
    settings.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 300);
    settings.put(
        StreamsConfig.NUM_STREAM_THREADS_CONFIG,
        Math.min(partitions, Math.min(MOST_THREADS, Runtime.getRuntime().availableProcessors())));
    settings.put(StreamsConfig.POLL_MS_CONFIG, 20);
    settings.put(StreamsConfig.NUM_STANDBY_REPLICAS_CONFIG, 1);
    // Enough to merge the writes of a round that comes at once; more only burdens the collector.
    settings.put(StreamsConfig.STATESTORE_CACHE_MAX_BYTES_CONFIG, 1 << 20);
    settings.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, BoundedRocksDb.class);
    // Under its old id a restarted instance gets its partitions back without waiting out a session.
    settings.put(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG, instanceId);
    settings.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 10_000);
    settings.put(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, 1000);
    // Larger fetches are "humongous" to Java's collector, and each sets off a collection.
    settings.put(ConsumerConfig.FETCH_MAX_BYTES_CONFIG, 384 << 10);
    settings.put(ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG, 128 << 10);
    settings.put(
        StreamsConfig.restoreConsumerPrefix(ConsumerConfig.FETCH_MAX_BYTES_CONFIG), 8 << 20);
    settings.put(
        StreamsConfig.restoreConsumerPrefix(ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG),
        1 << 20);
    // A transaction that follows the last too closely is asked to retry.
    settings.put(StreamsConfig.producerPrefix(ProducerConfig.RETRY_BACKOFF_MS_CONFIG), 5);
    // A commit sends what is waiting, and nobody sees a record before that.
    settings.put(ProducerConfig.LINGER_MS_CONFIG, 100);
    settings.put(ProducerConfig.BATCH_SIZE_CONFIG, 256 << 10);
    settings.putAll(essentials());
    settings.putAll(cluster.overrides());
    settings.put(StreamsConfig.APPLICATION_ID_CONFIG, cluster.applicationId());
    settings.put(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, cluster.bootstrapServers());
    settings.put(StreamsConfig.STATE_DIR_CONFIG, stateDirectory.toString());

    return settings;
  }

  public void start() {
    streams.start();
  }

  /** The stores are restored and the topology is running. */
  public boolean isReady() {
    return streams.state() == KafkaStreams.State.RUNNING;
  }

  /** Completes if the topology stops for good. */
  public CompletableFuture<KafkaFailure> failure() {
    return failure;
  }

  /** An outage is waited out. Anything else would only happen again, so it stops the instance. */
  private StreamThreadExceptionResponse onThreadDeath(Throwable problem) {
    Throwable root = Cluster.rootOf(problem);
    if (root instanceof RetriableException) {
      LOG.warn("Processing restarts after trouble with Kafka: {}", Cluster.describe(root));
      return StreamThreadExceptionResponse.REPLACE_THREAD;
    }
    failure.complete(new KafkaFailure("The topology stopped: " + Cluster.describe(root), problem));
    return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
  }

  /** Commits, and hands the partitions to the other instances at once. */
  @Override
  public void close() {

    streams.close(
        CloseOptions.timeout(CLOSE_TIMEOUT)
            .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
  }
}
