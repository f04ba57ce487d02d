package io.kernelpool.cli;

import io.kernelpool.cli.terminal.ExitStatus;
import io.kernelpool.cli.terminal.JsonLinesOutput;
import io.kernelpool.core.error.Reason;
import io.kernelpool.files.GaussianExample;
import io.kernelpool.wire.json.Json;
import java.io.IOException;
import java.util.Random;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Option;

@Command(
    name = "simulate",
    description = "Prints the paper's Gaussian example as events.",
    footer = {
      "",
      "Example: kernelpool simulate --scenario 3 --rounds 10000 | kernelpool backtest -"
    })
final class SimulateCommand extends Subcommand {
  /** Rounds are a minute apart from the year 2000, and may not reach the future. */
  private static final long MOST_ROUNDS = 10_000_000;

  @Option(
      names = "--scenario",
      required = true,
      paramLabel = "1|2|3",
      showDefaultValue = Visibility.NEVER,
      description =
          "1: three equally good forecasters. 2: the third is better. 3: it is much better.")
  private int scenario;

  @Option(
      names = "--rounds",
      required = true,
      paramLabel = "N",
      showDefaultValue = Visibility.NEVER,
      description = "How many rounds.")
  private long rounds;

  @Option(names = "--seed", paramLabel = "S", description = "The same seed gives the same events.")
  private long seed = 1;

  @Override
  public Integer call() throws IOException {
    GaussianExample example = GaussianExample.scenario(scenario);
    if (rounds < 1 || rounds > MOST_ROUNDS) {
      throw Reason.INVALID.because("--rounds", "must be from 1 to " + MOST_ROUNDS);
    }
    Random random = new Random(seed);
    try (JsonLinesOutput out = terminal().jsonLines()) {
      for (long index = 0; index < rounds; index++) {
        GaussianExample.Draw round = example.round(index, random);
        round.forecasts().forEach(forecast -> out.write(Json.of(forecast)));
        out.write(Json.of(round.outcome()));
      }
    }
    return ExitStatus.DONE;
  }
}
