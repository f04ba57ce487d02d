package io.kernelpool.cli;

import io.kernelpool.cli.options.KafkaOptions;
import io.kernelpool.cli.options.ServiceOptions;
import io.kernelpool.cli.terminal.ExitStatus;
import io.kernelpool.kafka.admin.Reset;
import io.kernelpool.kafka.broker.EmbeddedBroker;
import io.kernelpool.kafka.cluster.DataDirectory;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "reset",
    description =
        "Clears state and offsets, so that the next run processes the inputs again. Stop every"
            + " instance first. Results already published stay.",
    footer = {"", "Example: kernelpool reset --bootstrap-servers kafka:9092"})
final class ResetCommand extends Subcommand {
  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description =
          "The instance's folder. Without --bootstrap-servers, the embedded broker in it is reset.")
  private Path dataDir = ServiceOptions.USUAL_DATA_DIR;

  @Option(
      names = "--broker-port",
      paramLabel = "PORT",
      description = "The embedded broker's port while it is reset; 0 for any.")
  private int brokerPort;

  @Option(
      names = "--force",
      description =
          "Go ahead even if the state can't be rebuilt, as when retention has removed input.")
  private boolean force;

  @Mixin private final KafkaOptions kafka = new KafkaOptions();

  @Override
  public Integer call() {
    boolean embedded =
        kafka.givenServers(terminal()) == null
            && Files.isDirectory(DataDirectory.brokerFolder(dataDir));
    try (DataDirectory data = Files.isDirectory(dataDir) ? new DataDirectory(dataDir) : null;
        EmbeddedBroker broker =
            embedded ? new EmbeddedBroker(DataDirectory.brokerFolder(dataDir), brokerPort) : null) {
      Reset.run(
              broker == null
                  ? kafka.cluster(terminal())
                  : kafka.cluster(terminal(), broker.bootstrapServers()),
              data,
              force)
          .forEach(terminal()::say);
    }
    terminal().say("the state is cleared; the next run starts from the beginning of the inputs");
    return ExitStatus.DONE;
  }
}
