package io.kernelpool.cli;

import static java.util.Objects.requireNonNull;

import io.kernelpool.cli.options.KafkaOptions;
import io.kernelpool.cli.terminal.ExitStatus;
import io.kernelpool.cli.terminal.JsonLinesOutput;
import io.kernelpool.core.error.Reason;
import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.kafka.client.ResultReader;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.Pause;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "tail",
    description = "Prints one result topic as JSON Lines.",
    footer = {"", "Example: kernelpool tail scores --from-beginning --idle-exit 10"})
final class TailCommand extends Subcommand {
  private static final Duration POLL = Duration.ofMillis(200);

  @Parameters(
      paramLabel = "RESULT",
      showDefaultValue = Visibility.NEVER,
      description = "pooled, weights, scores, alerts or rejected.")
  private @Nullable ResultKind result;

  @Option(
      names = "--from-beginning",
      description = "Start with the results that are already there.")
  private boolean fromBeginning;

  @Option(
      names = "--idle-exit",
      paramLabel = "SECONDS",
      description = "Stop once nothing has come for this long.")
  private @Nullable Double idleSeconds;

  @Mixin private final KafkaOptions kafka = new KafkaOptions();

  private long lastActive;

  @Override
  public Integer call() throws IOException {
    if (idleSeconds != null && !(idleSeconds >= 0)) {
      throw Reason.INVALID.because("--idle-exit", "must be 0 or more");
    }
    Cluster cluster = kafka.cluster(terminal());
    ResultKind kind = requireNonNull(result);
    try (ResultReader reader =
            new ResultReader(cluster, kafka.registry(terminal()), List.of(kind), fromBeginning);
        JsonLinesOutput out = terminal().jsonLines()) {
      if (!attach(reader, cluster.topics().of(kind))) {
        return ExitStatus.FAILED;
      }
      lastActive = System.nanoTime();
      while (!(isIdle() && reader.isCaughtUp())) {
        if (reader.poll(POLL, (from, json) -> out.write(json)) > 0) {
          out.flush();
          lastActive = System.nanoTime();
        }
      }
      return reader.unreadable() == 0 ? ExitStatus.DONE : ExitStatus.FAILED;
    }
  }

  private boolean attach(ResultReader reader, String topic) {
    if (reader.attach()) {
      return true;
    }
    terminal().say("the topic " + topic + " does not exist yet; 'kernelpool run' creates it");
    for (lastActive = System.nanoTime(); !isIdle(); Pause.of(POLL)) {
      if (reader.attach()) {
        return true;
      }
    }
    return false;
  }

  private boolean isIdle() {
    return idleSeconds != null && (System.nanoTime() - lastActive) / 1e9 >= idleSeconds;
  }
}
