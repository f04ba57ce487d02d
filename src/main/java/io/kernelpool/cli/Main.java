package io.kernelpool.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.kernelpool.cli.options.PoolOptions;
import io.kernelpool.cli.terminal.ExitStatus;
import io.kernelpool.cli.terminal.Logs;
import io.kernelpool.cli.terminal.Terminal;
import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.math.Lists;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.kafka.cluster.KafkaFailure;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The {@code kernelpool} command. */
@Command(
    name = "kernelpool",
    description = "Combines several models' probabilistic forecasts into one, and scores them all.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    sortOptions = false,
    usageHelpWidth = 100,
    abbreviateSynopsis = true,
    showDefaultValues = true,
    synopsisSubcommandLabel = "COMMAND",
    footer = {
      "",
      "New here? Try: kernelpool demo",
      "A flag can also be set in the environment: --min-history is KERNELPOOL_MIN_HISTORY.",
      "Exit status: 0 done, 1 failed, 2 bad usage or settings, 3 done but events were rejected."
    })
public final class Main {

  private static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          RunCommand.class,
          SendCommand.class,
          TailCommand.class,
          BacktestCommand.class,
          ConvertCommand.class,
          SimulateCommand.class,
          ResetCommand.class,
          ForgetCommand.class,
          TopicsCommand.class,
          CommandLine.HelpCommand.class);

  private final Terminal terminal;
  private boolean verbose;

  private Main(Terminal terminal) {
    this.terminal = terminal;
  }

  public static void main(String[] arguments) {
    Logs.quiet();
    PrintStream errors = new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8);
    System.exit(
        run(
            new Terminal(
                System.in,
                new FileOutputStream(FileDescriptor.out),
                errors,
                System.getenv(),
                Terminal.errorsAreShown()),
            arguments));
  }

  /** Runs one command, and returns its exit status. */
  static int run(Terminal terminal, String... arguments) {
    Main main = new Main(terminal);
    CommandLine commands = main.commandLine(arguments);
    commands
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setOverwrittenOptionsAllowed(true)
        .setDefaultValueProvider(
            argument -> argument instanceof OptionSpec option ? main.fromEnvironment(option) : null)
        .setOut(new PrintWriter(new OutputStreamWriter(terminal.out(), UTF_8), true))
        .setErr(new PrintWriter(new OutputStreamWriter(terminal.err(), UTF_8), true))
        .setParameterExceptionHandler((problem, given) -> main.explain(problem))
        .setExecutionExceptionHandler((problem, command, parsed) -> main.explain(problem));
    try {
      return commands.execute(arguments);
    } catch (OutOfMemoryError full) {
      terminal.say("Out of memory. Give Java more, as in JAVA_OPTS=-Xmx4g.");
      return ExitStatus.FAILED;
    }
  }

  /** Every command with every flag, to be described and not run. */
  static CommandLine allCommands() {
    return new Main(new Terminal(System.in, System.out, System.err, Map.of(), false)).commandLine();
  }

  /** The commands that the arguments may need, with their pool flags. */
  private CommandLine commandLine(String... arguments) {
    CommandLine commands = new CommandLine(this);
    commandsFor(arguments).forEach(commands::addSubcommand);
    commands
        .getSubcommands()
        .values()
        .forEach(command -> PoolOptions.addFlagsTo(command.getCommandSpec()));
    return commands;
  }

  /** Only the command that is named, if one is, since describing the others loads much of Kafka. */
  private static List<Class<?>> commandsFor(String... arguments) {
    String named = arguments.length == 0 ? "help" : arguments[0];
    List<Class<?>> matching =
        Lists.filter(
            COMMANDS,
            command -> command.getSimpleName().toLowerCase(Locale.ROOT).equals(named + "command"));
    return matching.isEmpty() || named.equals("help") ? COMMANDS : matching;
  }

  @Option(
      names = {"-v", "--verbose"},
      scope = ScopeType.INHERIT,
      description = "Show Kafka's logs, and stack traces.")
  void setVerbose(boolean wanted) {
    verbose |= wanted;
    if (wanted) {
      Logs.showEverything();
    }
  }

  Terminal terminal() {
    return terminal;
  }

  /** Pool keys are left to {@link PoolOptions}, which ranks them against the settings file. */
  private @Nullable String fromEnvironment(OptionSpec option) {
    boolean fixed =
        option.usageHelp() || option.versionHelp() || PoolOptions.isFlag(option.longestName());
    return fixed ? null : terminal.variable(option.longestName());
  }

  private int explain(CommandLine.ParameterException problem) {
    CommandLine command = problem.getCommandLine();
    if (command.getParent() == null
        && String.valueOf(problem.getMessage()).contains("Missing required subcommand")) {
      command.usage(command.getErr());
      return ExitStatus.BAD_USAGE;
    }
    // A flag that was mistyped may be followed by a secret, so only the first word is repeated.
    terminal.say(
        problem instanceof CommandLine.UnmatchedArgumentException unknown
            ? "Unknown argument: " + unknown.getUnmatched().get(0).replaceFirst("=.*", "")
            : String.valueOf(problem.getMessage()));
    CommandLine.UnmatchedArgumentException.printSuggestions(problem, command.getErr());
    terminal.err().println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return ExitStatus.BAD_USAGE;
  }

  private int explain(Exception problem) {
    Throwable cause =
        problem instanceof UncheckedIOException unchecked ? unchecked.getCause() : problem;
    if (cause instanceof IOException && "Broken pipe".equals(cause.getMessage())) {
      return ExitStatus.DONE;
    }
    boolean usage =
        problem instanceof RefusedException
            || (problem instanceof SourceException source && source.isUsage());
    if (problem instanceof KafkaFailure failure) {
      failure.lines().forEach(terminal::say);
    } else if (usage || problem instanceof SourceException) {
      terminal.say(String.valueOf(problem.getMessage()));
    } else if (cause instanceof IOException io) {
      boolean explained = problem != io && !io.toString().equals(problem.getMessage());
      terminal.say((explained ? problem.getMessage() + ": " : "") + describe(io));
    } else {
      terminal.say(
          "Unexpected failure: "
              + problem
              + (verbose ? "" : ". Run with --verbose for the stack trace."));
    }
    if (verbose) {
      problem.printStackTrace(terminal.err());
    }
    return usage ? ExitStatus.BAD_USAGE : ExitStatus.FAILED;
  }

  private static String describe(IOException problem) {
    if (problem instanceof AccessDeniedException) {
      return problem.getMessage() + ": permission denied";
    }
    if (problem instanceof NoSuchFileException) {
      return problem.getMessage() + ": no such file or folder";
    }
    return problem.getMessage()
        + (problem instanceof FileAlreadyExistsException ? ": is a file, not a folder" : "");
  }

  /** Reads the version from the jar's manifest. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "kernelpool "
            + requireNonNullElse(
                Main.class.getPackage().getImplementationVersion(), "(not packaged)")
      };
    }
  }
}
