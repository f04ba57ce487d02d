package io.kernelpool.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The settings file, read once. */
final class ConfigOption {
  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "A YAML file with pool, series and kafka settings.")
  private @Nullable Path path;

  private @Nullable SettingsFile file;

  SettingsFile read(Terminal terminal) {
    if (file == null) {
      file = path == null ? SettingsFile.NONE : SettingsFile.read(path, terminal);
    }
    return file;
  }
}
