package io.kernelpool.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kernelpool.core.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/**
 * A command's surroundings. Data goes to {@code out}; progress and messages to {@code err}.
 *
 * @param interactive whether a person is watching {@code err}
 */
public record Terminal(
    InputStream in,
    OutputStream out,
    PrintStream err,
    Map<String, String> environment,
    boolean interactive) {
  private static final String CLEAR_LINE = "\r\033[K";
  private static final int BAR_WIDTH = 78;

  /** Whether standard error is a terminal, even if standard output is piped. */
  @SuppressWarnings("SystemConsoleNull") // On newer Java the fallback merely shows a bar too often.
  public static boolean errorsAreShown() {
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException | UnsupportedOperationException notLinux) {
      return System.console() != null;
    }
  }

  /** The environment variable that stands for a flag, if it is set. */
  public @Nullable String variable(String flag) {
    String value = environment.get(variableName(flag));
    return value == null || value.isBlank() ? null : value;
  }

  public static String variableName(String flag) {
    return "KERNELPOOL_" + flag.substring(2).replace('-', '_').toUpperCase(Locale.ROOT);
  }

  /** One line for the user, whatever text it quotes. */
  public void say(String message) {
    err.println((interactive ? CLEAR_LINE : "") + "kernelpool: " + Text.printable(message));
  }

  public void print(String text) throws IOException {
    out.write(text.getBytes(UTF_8));
    out.flush();
  }

  public JsonLinesOutput jsonLines() {
    return new JsonLinesOutput(out);
  }

  /** A bar that shows only in a terminal, and is wiped when it closes. */
  public ProgressBar progress(String task, long total) {
    return new ProgressBarBuilder()
        .setTaskName(task)
        .setInitialMax(total)
        .setStyle(ProgressBarStyle.ASCII)
        .setUpdateIntervalMillis(200)
        .clearDisplayOnFinish()
        .setConsumer(
            new DelegatingProgressBarConsumer(line -> draw(line), BAR_WIDTH) {
              @Override
              public void close() {
                draw("");
              }
            })
        .build();
  }

  private void draw(String line) {
    if (interactive) {
      err.print(CLEAR_LINE + line);
      err.flush();
    }
  }
}
