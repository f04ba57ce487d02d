package io.kernelpool.cli.terminal;

import io.kernelpool.engine.result.Rejected;
import io.kernelpool.files.reading.ReadingListener;
import java.time.Duration;
import java.util.List;
import me.tongfei.progressbar.ProgressBar;
import org.jspecify.annotations.Nullable;

/** Shows how files are being read: a bar while it lasts, and a summary of the first few. */
public final class ReadingLog implements ReadingListener, AutoCloseable {
  private static final int MOST_SUMMARIES = 12;

  /** A short read is over before a bar could be seen, and is spared the cost of one. */
  private static final long NANOS_BEFORE_BAR = Duration.ofMillis(500).toNanos();

  private final Terminal terminal;
  private final ReadingListener next;
  private final long start = System.nanoTime();
  private @Nullable ProgressBar bar;
  private int summaries;

  public ReadingLog(Terminal terminal, ReadingListener next) {
    this.terminal = terminal;
    this.next = next;
  }

  @Override
  public void rejected(Rejected rejected) {
    next.rejected(rejected);
  }

  @Override
  public void notice(String message) {
    next.notice(message);
  }

  @Override
  public void summary(List<String> lines) {
    if (++summaries <= MOST_SUMMARIES) {
      lines.forEach(terminal::say);
    }
  }

  @Override
  public void progress(String step, long done, long total) {
    if (!terminal.interactive() || total <= 0) {
      return;
    }
    if (bar != null && !bar.getTaskName().equals(step)) {
      closeBar();
    }
    if (bar == null && done < total && System.nanoTime() - start > NANOS_BEFORE_BAR) {
      bar = terminal.progress(step, total);
    }
    if (bar != null) {
      bar.maxHint(total).stepTo(done);
      if (done >= total) {
        closeBar();
      }
    }
  }

  private void closeBar() {
    if (bar != null) {
      bar.close();
      bar = null;
    }
  }

  @Override
  public void close() {
    closeBar();
    if (summaries > MOST_SUMMARIES) {
      terminal.say(
          "read " + (summaries - MOST_SUMMARIES) + " more files; give one alone to see how");
    }
  }
}
