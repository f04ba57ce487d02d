package io.kernelpool.cli;

import static java.util.Objects.requireNonNullElse;

import io.kernelpool.cli.options.KafkaOptions;
import io.kernelpool.cli.options.PartitionsOption;
import io.kernelpool.cli.terminal.ExitStatus;
import io.kernelpool.kafka.admin.Grant;
import io.kernelpool.kafka.admin.SetupSheet;
import io.kernelpool.kafka.cluster.Cluster;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "topics",
    description =
        "Prints every topic with its settings, and the ACLs for the service, a modeller and a"
            + " consumer, for an administrator to create. It does not contact Kafka.",
    footer = {"", "Example: kernelpool topics --config kernelpool.yaml --partitions 12 > setup.sh"})
final class TopicsCommand extends Subcommand {
  @Option(
      names = "--json",
      description = "Print JSON in place of a script for kafka-topics.sh and kafka-acls.sh.")
  private boolean json;

  @Option(names = "--service", paramLabel = "PRINCIPAL", description = "The service's account.")
  private String service = "User:kernelpool";

  @Option(names = "--modeller", paramLabel = "PRINCIPAL", description = "Who sends events.")
  private String modeller = "User:modeller";

  @Option(names = "--consumer", paramLabel = "PRINCIPAL", description = "Who reads results.")
  private String consumer = "User:consumer";

  @Option(
      names = "--consumer-groups",
      paramLabel = "TEXT",
      description =
          "What the consumer's groups' names start with. Default: the topic prefix, then"
              + " 'consumer'.")
  private @Nullable String consumerGroups;

  @Mixin private final PartitionsOption partitions = new PartitionsOption();
  @Mixin private final KafkaOptions kafka = new KafkaOptions();

  @Override
  public Integer call() throws IOException {
    Cluster cluster = kafka.cluster(terminal());
    SetupSheet sheet =
        SetupSheet.of(
            cluster,
            partitions.count(),
            Map.of(
                Grant.Role.SERVICE,
                service,
                Grant.Role.MODELLER,
                modeller,
                Grant.Role.CONSUMER,
                consumer),
            requireNonNullElse(consumerGroups, cluster.topics().prefix() + "consumer"));
    terminal().print(json ? sheet.toJson() : sheet.toScript(cluster));
    return ExitStatus.DONE;
  }
}
