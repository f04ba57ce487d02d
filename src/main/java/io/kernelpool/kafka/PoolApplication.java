package io.kernelpool.kafka;

import io.kernelpool.core.warning.Warning;
import io.kernelpool.core.warning.Warnings;
import io.kernelpool.kafka.client.ClusterLink;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.DataDirectory;
import io.kernelpool.kafka.cluster.KafkaFailure;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.internals.TransactionManager;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TransactionAbortableException;
import org.apache.kafka.common.errors.UnknownServerException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;

/** Configures and runs the topology as one instance of a Streams application. */
public final class PoolApplication implements AutoCloseable {
  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(30);

  private final KafkaStreams streams;
  private final CompletableFuture<KafkaFailure> failure = new CompletableFuture<>();

  /** Call {@link #start} next. */
  public PoolApplication(
      Cluster cluster, ClusterLink link, DataDirectory data, Consumer<StreamsBuilder> topology) {
    // Streams formats a log line for most records, wanted or not. In any other locale, Java loads
    // the digits afresh each time.
    Locale.setDefault(Locale.Category.FORMAT, Locale.US);
    StreamsBuilder builder = new StreamsBuilder();
    topology.accept(builder);
    Properties settings =
        StreamsSettings.of(
            cluster,
            link.partitions(),
            link.caps().least(),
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
  public static Map<String, Object> essentials(Cluster cluster) {
    Map<String, Object> settings = new HashMap<>(cluster.timeouts().ofTransactions());
    settings.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    settings.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, Cluster.LARGEST_RECORD);
    settings.put(ProducerConfig.BUFFER_MEMORY_CONFIG, Cluster.LARGEST_RECORD);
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
    if (passes(root)) {
      Warnings.raise(
          Warning.PROCESSING_RESTARTED,
          "Processing restarts after trouble with Kafka: " + Cluster.describe(root));
      return StreamThreadExceptionResponse.REPLACE_THREAD;
    }
    failure.complete(new KafkaFailure("The topology stopped: " + Cluster.describe(root), problem));
    return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
  }

  /**
   * A pause can outlast a transaction, which the broker then aborts. Streams recovers from most of
   * the ways in which it hears of that, but takes these for fatal. The work is simply done again.
   */
  static boolean passes(Throwable trouble) {
    return trouble instanceof RetriableException
        || trouble instanceof InvalidTxnStateException
        || trouble instanceof TransactionAbortableException
        || trouble instanceof UnknownServerException
        || isUnhandledAnswer(trouble);
  }

  /** The producer has no class for a coordinator's answer that it does not expect. */
  private static boolean isUnhandledAnswer(Throwable trouble) {
    return trouble.getClass() == KafkaException.class
        && Arrays.stream(trouble.getStackTrace())
            .limit(1)
            .anyMatch(frame -> frame.getClassName().startsWith(TransactionManager.class.getName()));
  }

  /** Commits, and hands the partitions to the other instances at once. */
  @Override
  public void close() {
    streams.close(
        CloseOptions.timeout(CLOSE_TIMEOUT)
            .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
  }
}
