package io.kernelpool.cli.options;

import static java.util.Objects.requireNonNullElse;

import io.kernelpool.app.settings.SettingsFile;
import io.kernelpool.cli.terminal.Terminal;
import io.kernelpool.core.error.Reason;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.RecordCaps;
import io.kernelpool.kafka.cluster.Topics;
import io.kernelpool.wire.registry.SchemaRegistry;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How to reach Kafka and the schema registry. */
public final class KafkaOptions {
  private static final String USUAL_ADDRESS = "localhost:9092";

  @Mixin private final ConfigOption config = new ConfigOption();

  @Option(
      names = "--bootstrap-servers",
      paramLabel = "HOST:PORT",
      description =
          "The Kafka cluster. Without it, run starts a broker of its own, and clients use"
              + " localhost:9092.")
  private @Nullable String bootstrapServers;

  @Option(
      names = "--topic-prefix",
      paramLabel = "TEXT",
      description = "What every topic's name starts with.")
  private String prefix = Topics.DEFAULT_PREFIX;

  @Option(
      names = "--schema-registry",
      paramLabel = "URL",
      showDefaultValue = Visibility.NEVER,
      description =
          "A Confluent-compatible registry, for Confluent-framed Avro; or several addresses of one,"
              + " with commas between.")
  private @Nullable String registry;

  @Option(
      names = "--schema-registry-auth",
      paramLabel = "USER:PASSWORD",
      showDefaultValue = Visibility.NEVER,
      description = "The registry's basic authentication; better set in the environment.")
  private @Nullable String registryAuth;

  @Option(
      names = "--max-record-bytes",
      paramLabel = "N",
      description =
          "The cluster's cap on a record's size. Default: what the topics have, and for new topics"
              + " the most that the cluster allows.")
  private @Nullable Integer maxRecordBytes;

  public SettingsFile file(Terminal terminal) {
    return config.read(terminal);
  }

  /** The cluster that the user named, if any. */
  public @Nullable String givenServers(Terminal terminal) {
    return bootstrapServers != null
        ? bootstrapServers
        : file(terminal).kafka().get(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG);
  }

  public Cluster cluster(Terminal terminal) {
    return cluster(terminal, requireNonNullElse(givenServers(terminal), USUAL_ADDRESS));
  }

  public Cluster cluster(Terminal terminal, String servers) {
    Map<String, String> overrides = new HashMap<>(file(terminal).kafka());
    if (maxRecordBytes != null) {
      overrides.put(Cluster.TOLD_CAP, "" + maxRecordBytes);
    }
    if (!overrides
        .getOrDefault(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2)
        .equals(StreamsConfig.EXACTLY_ONCE_V2)) {
      throw Reason.INVALID.because("kafka", "processing.guarantee is always exactly_once_v2");
    }
    Cluster cluster = new Cluster(servers, new Topics(prefix), overrides);
    if (cluster.toldCap().orElse(RecordCaps.LEAST) < RecordCaps.LEAST) {
      throw Reason.INVALID.because(
          maxRecordBytes != null ? "--max-record-bytes" : Cluster.TOLD_CAP,
          "must be " + RecordCaps.LEAST + " or more");
    }
    return cluster;
  }

  public @Nullable SchemaRegistry registry(Terminal terminal) {
    return registry == null
        ? null
        : new SchemaRegistry(registry, registryAuth, file(terminal).kafka());
  }
}
