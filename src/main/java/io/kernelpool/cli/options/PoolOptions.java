package io.kernelpool.cli.options;

import io.kernelpool.app.settings.SettingsFile;
import io.kernelpool.cli.terminal.Terminal;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.setting.Setting;
import io.kernelpool.core.setting.SettingText;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.price.calendar.PriceSettings;
import java.util.List;
import java.util.Set;
import java.util.Stack;
import java.util.function.Supplier;
import java.util.stream.Stream;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The pool settings that come as flags, or else from the environment. */
public final class PoolOptions {
  private static final Set<String> COMMANDS = Set.of("demo", "run", "backtest");

  /** These take every key, so that they can be given the service's flags, but use only a few. */
  private static final Set<String> FILE_COMMANDS = Set.of("convert", "send");

  private static final List<Setting<?>> FILE_KEYS =
      Stream.concat(Stream.of(PoolSettings.GROUP), PriceSettings.KEYS.all().stream()).toList();

  private PoolOptions() {}

  public static boolean isFlag(String name) {
    return SettingsFile.SETTINGS.stream().anyMatch(key -> key.flag().equals(name));
  }

  public static void addFlagsTo(CommandSpec command) {
    boolean readsFiles = FILE_COMMANDS.contains(command.name());
    if (readsFiles || COMMANDS.contains(command.name())) {
      for (Setting<?> key : SettingsFile.SETTINGS) {
        OptionSpec.Builder option =
            OptionSpec.builder(key.flag())
                .paramLabel(key.label())
                .type(String.class)
                .description(key.help())
                .hidden(readsFiles && !FILE_KEYS.contains(key));
        if (key.defaultValue() instanceof Boolean) {
          option.arity("0..1").parameterConsumer(PoolOptions::takeTruth);
        }
        command.addOption(option.build());
      }
    }
  }

  /** A switch may stand alone, and then leaves the file after it to the command. */
  @SuppressWarnings("JdkObsolete") // The parser hands its arguments over as a Stack.
  private static void takeTruth(Stack<String> arguments, ArgSpec option, CommandSpec command) {
    boolean given = !arguments.isEmpty() && SettingText.isTruth(arguments.peek());
    option.setValue(given ? arguments.pop() : "true");
  }

  /** The settings of a command, on top of its own defaults. */
  public static Settings resolve(
      CommandSpec command,
      Terminal terminal,
      SettingsFile file,
      Supplier<PoolSettings.Builder> defaults) {
    return file.resolve(defaults, builder -> applyFlagsAndVariables(command, terminal, builder));
  }

  private static void applyFlagsAndVariables(
      CommandSpec command, Terminal terminal, PoolSettings.Builder builder) {
    for (Setting<?> key : SettingsFile.SETTINGS) {
      String flag = command.findOption(key.flag()).getValue();
      String text = flag != null ? flag : terminal.variable(key.flag());
      try {
        if (text != null) {
          builder.parse(key, SettingText.ofFlag(key.key(), text));
        }
      } catch (RefusedException refusal) {
        String cause = refusal.getMessage().replaceFirst("^" + key.key() + ": ", "");
        throw Reason.INVALID.because(
            flag != null ? key.flag() : Terminal.variableName(key.flag()), cause);
      }
    }
  }
}
