package io.kernelpool.cli;

import io.kernelpool.distribution.Reason;
import io.kernelpool.distribution.RefusedException;
import io.kernelpool.engine.Settings;
import io.kernelpool.pool.PoolSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Ranks the sources of pool settings: the file's pool, the environment, flags, a series entry. */
final class PoolOptions {
  private static final Set<String> COMMANDS = Set.of("demo", "run", "backtest");

  private PoolOptions() {}

  static void addFlagsTo(CommandSpec command) {
    if (COMMANDS.contains(command.name())) {
      for (PoolKey key : PoolKey.values()) {
        command.addOption(
            OptionSpec.builder(key.flag())
                .paramLabel(key.label())
                .type(String.class)
                .description(key.help())
                .build());
      }
    }
  }

  /** The settings of a command, on top of its own defaults. */
  static Settings resolve(
      Subcommand command, SettingsFile file, Supplier<PoolSettings.Builder> defaults) {
    List<Settings.SeriesOverride> overrides = new ArrayList<>();
    PoolSettings shared = shared(command, file, defaults.get()).build();
    for (SettingsFile.SeriesEntry entry : file.series()) {
      PoolSettings.Builder builder = shared(command, file, defaults.get());
      file.apply(entry.pool(), builder);
      try {
        overrides.add(Settings.SeriesOverride.ofGlob(entry.glob(), builder.build()));
      } catch (RefusedException refusal) {
        throw refusal.prefixed(file.name() + ", series " + entry.glob() + ": ");
      }
    }
    return new Settings(shared, overrides);
  }

  private static PoolSettings.Builder shared(
      Subcommand command, SettingsFile file, PoolSettings.Builder builder) {
    file.apply(file.pool(), builder);
    for (PoolKey key : PoolKey.values()) {
      String flag = command.spec().findOption(key.flag()).getValue();
      String text = flag != null ? flag : command.terminal().variable(key.flag());
      try {
        if (text != null) {
          key.apply(builder, Setting.ofFlag(key.key(), text));
        }
      } catch (RefusedException refusal) {
        String cause = refusal.getMessage().replaceFirst("^" + key.key() + ": ", "");
        throw Reason.INVALID.because(
            flag != null ? key.flag() : Terminal.variableName(key.flag()), cause);
      }
    }
    return builder;
  }
}
