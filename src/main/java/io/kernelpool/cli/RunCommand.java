package io.kernelpool.cli;

import static java.util.Objects.requireNonNullElse;

import io.kernelpool.cli.options.KafkaOptions;
import io.kernelpool.cli.options.ServiceOptions;
import io.kernelpool.cli.service.Service;
import io.kernelpool.cli.terminal.ExitStatus;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.price.feed.WindowLengths;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "run",
    description =
        "Runs the service, on a broker of its own unless --bootstrap-servers names a cluster.",
    footer = {
      "",
      "Example: kernelpool run --bootstrap-servers kafka:9092 --config kernelpool.yaml"
    })
final class RunCommand extends Subcommand {
  @Mixin private final KafkaOptions kafka = new KafkaOptions();
  @Mixin private final ServiceOptions options = new ServiceOptions();

  @Override
  public Integer call() throws IOException {
    Service.Plan plan =
        new Service.Plan(
            settings(kafka.file(terminal()), PoolSettings::builder),
            options.windows(WindowLengths.PAPER),
            requireNonNullElse(options.dataDir(), ServiceOptions.USUAL_DATA_DIR),
            options.brokerPort(Service.USUAL_BROKER_PORT),
            options.access(Service.USUAL_HTTP_PORT),
            options,
            kafka);
    Service.run(
        terminal(),
        service -> {
          Service.Running running = service.start(plan);
          terminal().say("ready: " + running.cluster() + ", dashboard at " + running.address());
          service.awaitEnd(running.application());
        });
    return ExitStatus.DONE;
  }
}
