package io.kernelpool.cli.options;

import io.kernelpool.app.settings.SettingsFile;
import io.kernelpool.cli.terminal.Terminal;
import io.kernelpool.core.error.Reason;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.text.TextFile;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The settings file, read once. */
public final class ConfigOption {
  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "A YAML file with pool, series, baskets and kafka settings.")
  private @Nullable Path path;

  private @Nullable SettingsFile file;

  public SettingsFile read(Terminal terminal) {
    if (file == null) {
      file =
          path == null
              ? SettingsFile.NONE
              : SettingsFile.parse(path.toString(), path.getParent(), text(path, terminal));
    }
    return file;
  }

  private static String text(Path path, Terminal terminal) {
    try (TextFile text = TextFile.open(path, null, terminal::say)) {
      return text.readAll('#');
    } catch (SourceException unreadable) {
      throw Reason.INVALID.because(
          "--config",
          String.valueOf(unreadable.getMessage())
              .replace(TextFile.NOT_UTF_8, "is not UTF-8 text; save it as UTF-8"));
    }
  }
}
