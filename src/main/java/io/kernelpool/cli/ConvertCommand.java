package io.kernelpool.cli;

import io.kernelpool.cli.options.ConfigOption;
import io.kernelpool.cli.options.FileOptions;
import io.kernelpool.cli.terminal.JsonLinesOutput;
import io.kernelpool.cli.terminal.RejectionLog;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.files.EventFiles;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.wire.json.Json;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "convert",
    description = "Prints files' events as JSON Lines, in time order.",
    footer = {"", "Example: kernelpool convert surveys.csv --outcome actual --horizon 4"})
final class ConvertCommand extends Subcommand {
  @Mixin private final FileOptions files = new FileOptions();
  @Mixin private final ConfigOption config = new ConfigOption();

  @Override
  public Integer call() throws IOException {
    Settings settings = settings(config.read(terminal()), PoolSettings::builder);
    RejectionLog log = new RejectionLog(terminal(), rejected -> {});
    try (EventFiles events = files.read(terminal(), 0, log, settings);
        JsonLinesOutput out = terminal().jsonLines()) {
      events.timeline(settings).events().forEachRemaining(event -> out.write(Json.of(event)));
    }
    return log.finish();
  }
}
