package io.kernelpool.cli;

import io.kernelpool.distribution.Reason;
import io.kernelpool.distribution.RefusedException;
import io.kernelpool.engine.Settings;
import io.kernelpool.pool.PoolSettings;
import io.kernelpool.settings.PoolKey;
import io.kernelpool.settings.Setting;
import io.kernelpool.settings.SettingsFile;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The pool settings that come as flags, or else from the environment. */
final class PoolOptions {
  private static final Set<String> COMMANDS = Set.of("demo", "run", "backtest");

  /** These take every key, so that they can be given the service's flags, but use only a few. */
  private static final Set<String> FILE_COMMANDS = Set.of("convert", "send");

  private static final Set<PoolKey> FILE_KEYS =
      Stream.concat(Stream.of(PoolKey.GROUP), EnumSet.range(PoolKey.BAR, PoolKey.HORIZONS).stream())
          .collect(Collectors.toSet());

  private PoolOptions() {}

  static void addFlagsTo(CommandSpec command) {
    boolean readsFiles = FILE_COMMANDS.contains(command.name());
    if (readsFiles || COMMANDS.contains(command.name())) {
      for (PoolKey key : PoolKey.values()) {
        command.addOption(
            OptionSpec.builder(key.flag())
                .paramLabel(key.label())
                .type(String.class)
                .description(key.help())
                .hidden(readsFiles && !FILE_KEYS.contains(key))
                .build());
      }
    }
  }

  /** The settings of a command, on top of its own defaults. */
  static Settings resolve(
      Subcommand command, SettingsFile file, Supplier<PoolSettings.Builder> defaults) {
    return file.resolve(defaults, builder -> applyFlagsAndVariables(command, builder));
  }

  private static void applyFlagsAndVariables(Subcommand command, PoolSettings.Builder builder) {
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
  }
}
