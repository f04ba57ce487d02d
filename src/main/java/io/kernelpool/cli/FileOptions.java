package io.kernelpool.cli;

import io.kernelpool.distribution.Reason;
import io.kernelpool.feed.Windows;
import io.kernelpool.source.EventFiles;
import io.kernelpool.source.ReadOptions;
import io.kernelpool.source.Remarks;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Which files to read, and how. */
final class FileOptions {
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
      description = "rates: read only these columns.")
  private @Nullable List<String> only;

  @Option(
      names = "--exclude",
      split = ",",
      paramLabel = "MODEL",
      description = "hub: leave these models out.")
  private @Nullable List<String> exclude;

  @Option(
      names = "--outcome",
      paramLabel = "COLUMN",
      description = "table: the column of outcomes, which also names the series.")
  private @Nullable String outcome;

  @Option(
      names = "--horizon",
      paramLabel = "H",
      description = "table: each forecast was made this many rows earlier.")
  private int horizon = 1;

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
  EventFiles read(Terminal terminal, long startTime, Remarks remarks) {
    if (horizon < 0) {
      throw Reason.INVALID.because("--horizon", "must not be negative");
    }
    EventFiles files =
        new EventFiles(
            new ReadOptions(
                format,
                encoding,
                dates,
                decimal,
                windows(),
                gaps,
                trimmed(only),
                trimmed(exclude),
                outcome,
                horizon,
                startTime),
            remarks);
    files.read(paths, terminal.in());
    return files;
  }

  Windows windows() {
    return windows.windows(Windows.PAPER);
  }

  /** Whether a path is one of the inputs, which writing to it would destroy. */
  boolean includes(Path path) throws IOException {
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
