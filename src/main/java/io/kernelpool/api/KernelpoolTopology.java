package io.kernelpool.api;

import static java.util.Objects.requireNonNull;

import io.kernelpool.app.settings.SettingsFile;
import io.kernelpool.core.error.Reason;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.kafka.GroupingCheck;
import io.kernelpool.kafka.PoolApplication;
import io.kernelpool.kafka.admin.FormatCheck;
import io.kernelpool.kafka.admin.TopicSetup;
import io.kernelpool.kafka.client.ClusterLink;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.RecordCaps;
import io.kernelpool.kafka.cluster.Topics;
import io.kernelpool.kafka.topology.Observer;
import io.kernelpool.kafka.topology.PoolTopology;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.pool.solver.WeightSolver;
import io.kernelpool.price.feed.WindowLengths;
import io.kernelpool.wire.WireFormat;
import io.kernelpool.wire.registry.SchemaRegistry;
import io.kernelpool.wire.released.ReleasedSchemas;
import java.net.URI;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;
import java.util.stream.Collectors;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;

/**
 * Adds Kernelpool to one's own Kafka Streams application. Each setter returns this object.
 *
 * <pre>{@code
 * try (KernelpoolTopology pool = new KernelpoolTopology().settings("pool: {window: 50}")) {
 *   pool.connect(properties).addTo(builder);
 *   ... run new KafkaStreams(builder.build(), properties) ...
 * }
 * }</pre>
 */
public final class KernelpoolTopology implements AutoCloseable {
  private Topics topics = new Topics(Topics.DEFAULT_PREFIX);
  private Settings settings = Settings.of(PoolSettings.builder().build());
  private WindowLengths windows = WindowLengths.PAPER;
  private WireFormat.Encoding output = WireFormat.Encoding.AVRO;
  private ReleasedSchemas resultSchemas = ReleasedSchemas.DEFAULT;
  private int partitions = TopicSetup.DEFAULT_PARTITIONS;
  private long cacheBytes = Runtime.getRuntime().maxMemory() / 8;
  private @Nullable String registryUrls;
  private @Nullable SchemaRegistry registry;
  private @Nullable ClusterLink link;

  /** Starts from the service's defaults. */
  public KernelpoolTopology() {}

  /** What every topic's name starts with; {@code kernelpool.} by default. */
  public KernelpoolTopology topicPrefix(String prefix) {
    topics = new Topics(prefix);
    return this;
  }

  /** The {@code pool}, {@code series} and {@code baskets} sections of a settings file. */
  public KernelpoolTopology settings(String yaml) {
    settings = SettingsFile.parse("settings", yaml).resolve(PoolSettings::builder, builder -> {});
    return this;
  }

  /** The same, typed. */
  public KernelpoolTopology settings(KernelpoolSettings typed) {
    settings = typed.internal();
    return this;
  }

  /** The lengths of the rolling windows that make forecasts from the rates topic. */
  public KernelpoolTopology rateWindows(List<Integer> lengths) {
    windows = new WindowLengths(lengths);
    return this;
  }

  /** Writes results as JSON instead of Avro. */
  public KernelpoolTopology jsonOutput() {
    output = WireFormat.Encoding.JSON;
    return this;
  }

  /**
   * The release whose Avro schemas results are written by, so that its consumers can read them: 1,
   * 3, or by default 2. Later fields travel in a header, which {@link ResultSerdes} read.
   */
  public KernelpoolTopology resultSchemas(int release) {
    resultSchemas =
        ReleasedSchemas.of(release)
            .orElseThrow(() -> Reason.INVALID.because("resultSchemas", "must be 1, 2 or 3"));
    return this;
  }

  /**
   * Reads and writes Confluent-framed Avro. The URL may hold a user and a password, and {@link
   * #connect} adds any {@code schema.registry.ssl.*} settings.
   */
  public KernelpoolTopology schemaRegistry(URI url) {
    registryUrls = url.toString();
    registry = new SchemaRegistry(url, null);
    return this;
  }

  /** Partitions of the topics that {@link #connect} creates; 4 by default. */
  public KernelpoolTopology partitions(int count) {
    partitions = count;
    return this;
  }

  /** The heap for decoded state; an eighth of all by default. */
  public KernelpoolTopology cacheBytes(long bytes) {
    cacheBytes = bytes;
    return this;
  }

  /**
   * Creates any missing topics, checks the cluster as {@code run} does, follows the commands, and
   * watches the application's backlog so that {@code grace} can't run out during one. Skip it only
   * under a test driver. Call it after the setters.
   *
   * @param streams the application's settings; what Kernelpool needs and they lack is added to
   *     them: exactly-once processing, room for large records, a longer transaction timeout and a
   *     client id
   */
  public KernelpoolTopology connect(Properties streams) {
    Map<String, String> text = new HashMap<>();
    streams.forEach((key, value) -> text.put(key.toString(), asText(value)));
    if (!text.keySet()
        .containsAll(
            List.of(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, StreamsConfig.APPLICATION_ID_CONFIG))) {
      throw Reason.INVALID.because("streams", "needs bootstrap.servers and application.id");
    }
    if (registryUrls != null) {
      registry = new SchemaRegistry(registryUrls, null, text);
    }
    Cluster cluster =
        new Cluster(requireNonNull(text.get(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG)), topics, text);
    PoolApplication.essentials(cluster).forEach(streams::putIfAbsent);
    // An application's own client id can't show its format, so old instances can't be told from
    // new.
    if (!text.containsKey(StreamsConfig.CLIENT_ID_CONFIG)) {
      FormatCheck.awaitOlderInstancesGone(cluster);
      streams.put(
          StreamsConfig.CLIENT_ID_CONFIG,
          FormatCheck.marked(cluster.applicationId() + "-" + UUID.randomUUID()));
    }
    GroupingCheck.require(cluster, settings);
    link = new ClusterLink(cluster, partitions);
    return this;
  }

  private static String asText(Object value) {
    if (value instanceof Collection<?> items) {
      return items.stream().map(KernelpoolTopology::asText).collect(Collectors.joining(","));
    }
    return value instanceof Class<?> type ? type.getName() : value.toString();
  }

  /** Adds the nodes and stores, whose names all start with {@code pool-}. Once per builder. */
  public void addTo(StreamsBuilder builder) {
    ClusterLink cluster = link;
    new PoolTopology(
            topics,
            settings,
            windows,
            new WireFormat(output, resultSchemas, registry),
            registry,
            cluster == null ? partitions : cluster.partitions(),
            cluster == null ? () -> Long.MAX_VALUE : cluster::caughtUpTo,
            () -> false,
            cluster == null ? null : cluster::commandsAfter,
            cluster == null ? RecordCaps.ROOMY : cluster.caps(),
            cacheBytes,
            new WeightSolver(),
            Observer.WARNINGS_ONLY)
        .addTo(builder);
  }

  /** Stops watching the backlog, and gives up any wait for the registry. */
  @Override
  public void close() {
    if (registry != null) {
      registry.close();
    }
    if (link != null) {
      link.close();
    }
  }
}
