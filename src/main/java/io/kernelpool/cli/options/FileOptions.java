package io.kernelpool.cli.options;

import static io.kernelpool.price.calendar.PriceSettings.ZONE;

import io.kernelpool.cli.terminal.ReadingLog;
import io.kernelpool.cli.terminal.Terminal;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.setting.SettingText;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.files.EventFiles;
import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.reading.ReadingListener;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.price.feed.WindowLengths;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Which files to read, and how. */
public final class FileOptions {
  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "Files, which may be gzipped; hubs or other folders; or - for standard input.")
  private List<Path> paths = new ArrayList<>();

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "events, rates, hub or table. Guessed where that is certain.")
  private ReadOptions.@Nullable Format format;

  @Mixin private final WindowsOption windows = new WindowsOption();

  @Option(
      names = "--gaps",
      paramLabel = "bridge|drop",
      description = "rates: take the return across a blank day, or drop it as the paper does.")
  private ReadOptions.Gaps gaps = ReadOptions.Gaps.BRIDGE;

  @Option(
      names = "--only",
      split = ",",
      paramLabel = "NAME",
      description = "Read only these columns or tickers of rates, or these members of tables.")
  private @Nullable List<String> only;

  @Option(
      names = "--instrument",
      paramLabel = "NAME",
      description =
          "rates: the series of all files that name no ticker. Default: each file's name.")
  private @Nullable String instrument;

  @Option(
      names = "--exclude",
      split = ",",
      paramLabel = "MODEL",
      description = "hub, table: leave these members out.")
  private @Nullable List<String> exclude;

  @Option(
      names = "--delay",
      paramLabel = "TIME",
      description = "hub, table: how long after its target an outcome was first known, as in 5d.")
  private @Nullable String delay;

  @Option(
      names = "--outcome",
      paramLabel = "COLUMN",
      description = "table: the column of outcomes, unless it is y or observed.")
  private @Nullable String outcome;

  @Option(
      names = "--series",
      split = ",",
      paramLabel = "COLUMN",
      description = "The columns that name each row's series or instrument.")
  private @Nullable List<String> series;

  @Option(
      names = "--target",
      paramLabel = "COLUMN",
      description = "The column of targets, or of the times of prices.")
  private @Nullable String target;

  @Option(
      names = "--issued",
      paramLabel = "COLUMN",
      description = "table: the column that says when each forecast was made.")
  private @Nullable String issued;

  @Option(
      names = "--horizon",
      paramLabel = "H",
      description = "table: each forecast was made this many rows earlier. Default: 1.")
  private @Nullable Integer horizon;

  @Option(
      names = "--interval",
      paramLabel = "PERCENT",
      description = "table: the width of intervals such as yhat_lower to yhat_upper.")
  private @Nullable BigDecimal interval;

  @Option(names = "--sheet", paramLabel = "NAME", description = "The sheet to read of a workbook.")
  private @Nullable String sheet;

  @Option(
      names = "--columns",
      split = ",",
      paramLabel = "NAME",
      description = "Names for the columns of a file that has no header.")
  private @Nullable List<String> columns;

  @Option(
      names = "--ignore",
      split = ",",
      paramLabel = "COLUMN",
      description = "Leave these columns out.")
  private @Nullable List<String> ignore;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The text's encoding, where it is not Unicode.")
  private @Nullable Charset encoding;

  @Option(
      names = "--dates",
      paramLabel = "dmy|mdy",
      description = "How 03/04/2024 is meant, where no other date settles it.")
  private ReadOptions.@Nullable DateOrder dates;

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "The decimal mark, where no number settles it.")
  private ReadOptions.@Nullable DecimalMark decimal;

  /** Events without times are taken in line order, from {@code startTime} on. */
  public EventFiles read(
      Terminal terminal, long startTime, ReadingListener listener, Settings settings) {
    if (horizon != null && horizon < 0) {
      throw Reason.INVALID.because("--horizon", "must not be negative");
    }
    if (interval != null && !(interval.doubleValue() > 0 && interval.doubleValue() < 100)) {
      throw Reason.INVALID.because("--interval", "must be a percentage between 0 and 100");
    }
    ReadOptions options =
        new ReadOptions(
            format,
            new ReadOptions.Saving(
                encoding, dates, decimal, sheet, trimmed(columns), trimmed(ignore)),
            new ReadOptions.Prices(windows(), gaps, trimmed(only), instrument),
            new ReadOptions.Table(outcome, trimmed(series), target, issued, horizon, interval),
            trimmed(exclude),
            delay == null ? null : SettingText.plain("--delay", delay).duration(),
            perSeries(settings),
            startTime);
    try (ReadingLog log = new ReadingLog(terminal, listener)) {
      EventFiles files = new EventFiles(options, log);
      files.read(paths, terminal.in());
      return files;
    }
  }

  private static ReadOptions.PerSeries perSeries(Settings settings) {
    Map<String, PoolSettings> known = new HashMap<>();
    Function<String, PoolSettings> of = name -> known.computeIfAbsent(name, settings::of);
    return new ReadOptions.PerSeries(
        name -> of.apply(name).get(ZONE),
        name -> "brier".equals(of.apply(name).score().name()),
        settings::screens);
  }

  public WindowLengths windows() {
    return windows.windows(WindowLengths.PAPER);
  }

  /** Whether a path is one of the inputs, which writing to it would destroy. */
  public boolean includes(Path path) throws IOException {
    for (Path input : paths) {
      if (Files.exists(path) && Files.exists(input) && Files.isSameFile(path, input)) {
        return true;
      }
    }
    return false;
  }

  private static List<String> trimmed(@Nullable List<String> names) {
    return names == null ? List.of() : names.stream().map(String::strip).toList();
  }
}
