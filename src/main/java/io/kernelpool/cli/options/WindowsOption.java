package io.kernelpool.cli.options;

import io.kernelpool.price.feed.WindowLengths;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The rolling windows that make forecasts from prices. */
final class WindowsOption {
  @Option(
      names = "--windows",
      split = ",",
      paramLabel = "M",
      description =
          "rates: a member for each of these window lengths. Default: 250,500 and so on to 2500.")
  private @Nullable List<Integer> lengths;

  WindowLengths windows(WindowLengths otherwise) {
    return lengths == null ? otherwise : new WindowLengths(lengths);
  }
}
