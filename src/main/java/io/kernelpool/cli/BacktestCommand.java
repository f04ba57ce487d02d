package io.kernelpool.cli;

import static io.kernelpool.pool.round.PoolSettings.REVISABLE;

import io.kernelpool.app.backtest.Backtest;
import io.kernelpool.app.backtest.HubSubmission;
import io.kernelpool.app.backtest.OutputFolder;
import io.kernelpool.app.backtest.Unscored;
import io.kernelpool.app.settings.SettingsFile;
import io.kernelpool.app.summary.Summariser;
import io.kernelpool.app.summary.Summary;
import io.kernelpool.app.summary.SummaryTable;
import io.kernelpool.cli.options.ConfigOption;
import io.kernelpool.cli.options.FileOptions;
import io.kernelpool.cli.terminal.RejectionLog;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.setting.Checks;
import io.kernelpool.core.text.Period;
import io.kernelpool.core.text.Times;
import io.kernelpool.engine.result.Alert;
import io.kernelpool.engine.result.PooledForecast;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.engine.result.Result;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.files.EventFiles;
import io.kernelpool.pool.monitor.AlertKind;
import io.kernelpool.pool.round.PoolSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import me.tongfei.progressbar.ProgressBar;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "backtest",
    description =
        "Replays files through the engine, with no broker, and prints how each member and scheme"
            + " scored.",
    footer = {"", "Example: kernelpool backtest forecasts.jsonl --schemes all --out results"})
final class BacktestCommand extends Subcommand {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Write every result, summary.json and report.html here.")
  private @Nullable Path out;

  @Option(
      names = "--write",
      paramLabel = "FILE",
      split = ",",
      completionCandidates = OutputFiles.class,
      description = "Write only these files to --out: ${COMPLETION-CANDIDATES}.")
  private @Nullable List<String> write;

  @Option(
      names = "--from",
      paramLabel = "DATE",
      description =
          "Summarise and report outcomes observed from this date on. Earlier rounds still train the"
              + " weights.")
  private @Nullable String from;

  @Option(
      names = "--to",
      paramLabel = "DATE",
      description = "Summarise and report outcomes observed up to and including this date.")
  private @Nullable String to;

  @Option(names = "--tracks", description = "Print every track's own tables, however many.")
  private boolean everyTrack;

  @Option(
      names = "--hub-out",
      paramLabel = "DIR",
      description = "hub: write the pooled forecasts as a submission, under DIR/model-output.")
  private @Nullable Path hubOut;

  @Option(
      names = "--hub-model",
      paramLabel = "TEAM-MODEL",
      description = "hub: the submission's model id.")
  private String hubModel = "kernelpool-pool";

  @Mixin private final FileOptions files = new FileOptions();
  @Mixin private final ConfigOption config = new ConfigOption();

  /** For the help, and for the shell's completion. */
  static final class OutputFiles implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return OutputFolder.FILES.iterator();
    }
  }

  @Override
  public Integer call() throws IOException {
    SettingsFile file = config.read(terminal());
    Settings settings = settings(file, PoolSettings::builder);
    Period period = period();
    try (OutputFolder folder = openFolder(settings, period)) {
      Backtest.Sink writer = folder == null ? result -> () -> {} : folder::prepare;
      RejectionLog log = new RejectionLog(terminal(), rejected -> writer.prepare(rejected).run());
      Summary summary;
      try (EventFiles events = files.read(terminal(), 0, log, settings)) {
        summary = run(events, revising(events.revisable(), file, settings), period, writer, log);
      }
      if (folder != null) {
        folder.finish(summary);
      }
      terminal().print(SummaryTable.of(summary, everyTrack));
      return log.finish();
    }
  }

  private Period period() {
    long start = from == null ? Long.MIN_VALUE : time("--from", from);
    long end =
        to == null
            ? Long.MAX_VALUE
            : time("--to", to)
                + (to.length() <= "2024-12-31".length() ? Duration.ofDays(1).toMillis() : 1);
    if (start >= end) {
      throw Reason.INVALID.because("--from", "is after --to");
    }
    return new Period(start, end);
  }

  /** Unless the user says otherwise, a hub's rounds stay open to all of its truth's revisions. */
  private Settings revising(int rounds, SettingsFile file, Settings settings) {
    return rounds <= PoolSettings.REVISABLE.defaultValue()
        ? settings
        : settings(file, () -> PoolSettings.builder().set(REVISABLE, Math.min(rounds, 1000)));
  }

  private Summary run(
      EventFiles events, Settings settings, Period period, Backtest.Sink writer, RejectionLog log)
      throws IOException {
    HubSubmission submission = submission(events);
    Unscored unscored = new Unscored(settings);
    Set<String> cautions = new ConcurrentSkipListSet<>();
    try (Summariser summariser = new Summariser(settings, period)) {
      replay(
          events.inputs(settings),
          unscored,
          new Backtest(
              settings,
              files.windows(),
              result -> route(result, writer, log, summariser, unscored, submission),
              cautions::add));
      cautions.forEach(message -> log.notice("warning: " + message));
      if (submission != null) {
        submission.write();
      }
      Summary summary = summariser.finish();
      unscored.explain(summary, log.any()).forEach(log::notice);
      terminal().print(unscored.headline(summary, log.any()));
      return summary;
    }
  }

  private static Runnable route(
      Result result,
      Backtest.Sink writer,
      RejectionLog log,
      Summariser summariser,
      Unscored unscored,
      @Nullable HubSubmission submission) {
    if (result instanceof Rejected rejected) {
      return () -> log.rejected(rejected);
    }
    Runnable write = writer.prepare(result);
    if (result instanceof Scores scores) {
      return () -> {
        write.run();
        summariser.add(scores);
        unscored.add(scores);
      };
    }
    if (result instanceof Alert alert && alert.condition() == AlertKind.LEAK && alert.raised()) {
      return () -> {
        write.run();
        if (summariser.addLeak(alert.subject().name())) {
          log.notice("warning: in " + alert.round().series() + ": " + alert.message());
        }
      };
    }
    if (result instanceof PooledForecast pooled) {
      return () -> {
        write.run();
        summariser.add(pooled);
        unscored.add(pooled);
        if (submission != null) {
          submission.add(pooled);
        }
      };
    }
    return write;
  }

  private void replay(EventFiles.Timeline<Input> timeline, Unscored unscored, Backtest backtest) {
    try (ProgressBar progress = terminal().progress("Backtest", timeline.size())) {
      backtest.run(unscored.watching(timeline.events()), progress::stepBy);
    }
  }

  private @Nullable OutputFolder openFolder(Settings settings, Period period) throws IOException {
    if (out == null) {
      if (write != null) {
        throw Reason.INVALID.because("--write", "needs --out, the folder to write to");
      }
      return null;
    }
    List<String> wanted =
        write == null
            ? OutputFolder.FILES
            : Lists.map(write, name -> Checks.oneOf("--write", name.strip(), OutputFolder.FILES));
    for (String name : wanted) {
      if (files.includes(out.resolve(name))) {
        throw Reason.INVALID.because("--out", "would overwrite the input " + name);
      }
    }
    return new OutputFolder(out, wanted, settings, period);
  }

  private @Nullable HubSubmission submission(EventFiles events) {
    if (hubOut == null) {
      return null;
    }
    if (events.hubTasks().isEmpty()) {
      throw Reason.INVALID.because(
          "--hub-out", "needs a hub as input, whose targets and locations it repeats");
    }
    if (!hubModel.matches("[\\w+-]+")) {
      throw Reason.INVALID.because("--hub-model", "may hold only letters, digits, _, + and -");
    }
    return new HubSubmission(hubOut, hubModel, events.hubTasks());
  }

  private static long time(String flag, String text) {
    Instant instant = Times.parse(text);
    if (instant == null) {
      throw Reason.INVALID.because(flag, "'" + text + "' is not an ISO date such as 2024-12-31");
    }
    return instant.toEpochMilli();
  }
}
