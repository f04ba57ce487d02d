package io.kernelpool.cli;

import static java.util.Objects.requireNonNull;

import io.kernelpool.cli.options.KafkaOptions;
import io.kernelpool.cli.terminal.ExitStatus;
import io.kernelpool.kafka.client.CommandSender;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "forget",
    description =
        "Drops a series' state, so that it starts afresh with any shape, or drops one of its"
            + " members. Results already published stay.",
    footer = {"", "Example: kernelpool forget --series USD/CAD --member garch"})
final class ForgetCommand extends Subcommand {
  @Option(
      names = "--series",
      paramLabel = "NAME",
      required = true,
      showDefaultValue = Visibility.NEVER,
      description = "The series' exact name.")
  private @Nullable String series;

  @Option(
      names = "--member",
      paramLabel = "NAME",
      description = "Drop only this member, which is then neither expected nor reported silent.")
  private @Nullable String member;

  @Mixin private final KafkaOptions kafka = new KafkaOptions();

  @Override
  public Integer call() {
    CommandSender.forget(kafka.cluster(terminal()), requireNonNull(series), member);
    terminal()
        .say(
            "the service will forget "
                + (member == null ? "" : member + " in ")
                + series
                + " once it has processed the events sent so far");
    return ExitStatus.DONE;
  }
}
