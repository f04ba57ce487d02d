package io.kernelpool.cli;

import io.kernelpool.event.Rejected;
import io.kernelpool.source.Remarks;
import java.time.Duration;
import java.util.List;
import me.tongfei.progressbar.ProgressBar;
import org.jspecify.annotations.Nullable;

/** Shows how files are being read: a bar while it lasts, and an account of the first few. */
final class ReadingLog implements Remarks, AutoCloseable {
  private static final int MOST_ACCOUNTS = 12;

  /** A short read is over before a bar could be seen, and is spared the cost of one. */
  private static final long NANOS_BEFORE_BAR = Duration.ofMillis(500).toNanos();

  private final Terminal terminal;
  private final Remarks next;
  private final long start = System.nanoTime();
  private @Nullable ProgressBar bar;
  private int accounts;

  ReadingLog(Terminal terminal, Remarks next) {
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
  public void account(List<String> lines) {
    if (++accounts <= MOST_ACCOUNTS) {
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
    if (accounts > MOST_ACCOUNTS) {
      terminal.say("read " + (accounts - MOST_ACCOUNTS) + " more files; give one alone to see how");
    }
  }
}
