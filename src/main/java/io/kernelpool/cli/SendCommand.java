package io.kernelpool.cli;

import io.kernelpool.cli.options.FileOptions;
import io.kernelpool.cli.options.KafkaOptions;
import io.kernelpool.cli.terminal.RejectionLog;
import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.Tick;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.files.EventFiles;
import io.kernelpool.kafka.client.InputSender;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.pool.round.PoolSettings;
import java.io.IOException;
import java.util.Iterator;
import me.tongfei.progressbar.ProgressBar;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "send",
    description = "Publishes files' events to Kafka, in time order.",
    footer = {"", "Example: kernelpool send forecasts.jsonl outcomes.jsonl"})
final class SendCommand extends Subcommand {
  @Option(
      names = "--prices",
      description =
          "rates: send the prices themselves to the rates topic, and let the service make the"
              + " forecasts.")
  private boolean prices;

  @Mixin private final KafkaOptions kafka = new KafkaOptions();
  @Mixin private final FileOptions files = new FileOptions();

  @Override
  public Integer call() throws IOException {
    Settings settings = settings(kafka.file(terminal()), PoolSettings::builder);
    Cluster cluster = kafka.cluster(terminal());
    // Kafka is contacted when there is something to send, so that a bad path is reported at once.
    try (Connection connection = new Connection(cluster, settings)) {
      RejectionLog log =
          new RejectionLog(terminal(), rejected -> connection.batch().forward(rejected));
      try (EventFiles events = files.read(terminal(), System.currentTimeMillis(), log, settings)) {
        if (prices) {
          EventFiles.Timeline<Tick> ticks = events.prices();
          send(connection.batch(), ticks.events(), ticks.size(), log);
        } else {
          EventFiles.Timeline<Event> timeline = events.timeline(settings);
          send(connection.batch(), timeline.events(), timeline.size(), log);
        }
      }
      return log.finish();
    }
  }

  private void send(
      InputSender.Batch batch, Iterator<? extends Input> inputs, long count, RejectionLog log) {
    long sent = 0;
    try (ProgressBar progress = terminal().progress("Sending", count)) {
      while (inputs.hasNext()) {
        Input input = inputs.next();
        try {
          batch.send(input);
          sent++;
        } catch (RefusedException tooLarge) {
          log.rejected(Rejected.of(input, tooLarge));
        }
        progress.step();
      }
      batch.confirm();
    }
    terminal().say("sent " + sent + (prices ? " prices" : " events"));
  }

  private static final class Connection implements AutoCloseable {
    private final Cluster cluster;
    private final Settings settings;
    private @Nullable InputSender sender;
    private InputSender.@Nullable Batch batch;

    Connection(Cluster cluster, Settings settings) {
      this.settings = settings;
      this.cluster = cluster;
    }

    InputSender.Batch batch() {
      if (batch == null) {
        sender = new InputSender(cluster, settings);
        batch = sender.newBatch();
      }
      return batch;
    }

    @Override
    public void close() {
      if (sender != null) {
        sender.close();
      }
    }
  }
}
