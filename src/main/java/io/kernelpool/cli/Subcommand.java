package io.kernelpool.cli;

import static java.util.Objects.requireNonNull;

import io.kernelpool.app.settings.SettingsFile;
import io.kernelpool.cli.options.PoolOptions;
import io.kernelpool.cli.terminal.Terminal;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.pool.round.PoolSettings;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** What every command gets from picocli. */
abstract class Subcommand implements Callable<Integer> {
  @ParentCommand private @Nullable Main main;
  @Spec private @Nullable CommandSpec spec;

  final Terminal terminal() {
    return requireNonNull(main).terminal();
  }

  /** From the file, the flags and the environment, on top of the command's own defaults. */
  final Settings settings(SettingsFile file, Supplier<PoolSettings.Builder> defaults) {
    return PoolOptions.resolve(requireNonNull(spec), terminal(), file, defaults);
  }
}
