package io.kernelpool.cli.terminal;

import io.kernelpool.core.error.Reason;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.files.reading.ReadingListener;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Tells the user of the first few rejections, counts them all, and passes each on. */
public final class RejectionLog implements ReadingListener {
  private static final int MOST_SHOWN = 10;

  private final Terminal terminal;
  private final Consumer<Rejected> next;
  private final Map<Reason, Long> counts = new EnumMap<>(Reason.class);
  private long total;

  public RejectionLog(Terminal terminal, Consumer<Rejected> next) {
    this.terminal = terminal;
    this.next = next;
  }

  @Override
  public void rejected(Rejected rejected) {
    counts.merge(rejected.reason(), 1L, Long::sum);
    if (++total <= MOST_SHOWN) {
      terminal.say(
          rejected.origin()
              + " is rejected as "
              + rejected.reason().code()
              + ": "
              + rejected.message());
    }
    next.accept(rejected);
  }

  @Override
  public void notice(String message) {
    terminal.say(message);
  }

  public boolean any() {
    return total > 0;
  }

  /** Reports the count, and returns the command's exit status. */
  public int finish() {
    if (total == 0) {
      return ExitStatus.DONE;
    }
    String byReason =
        counts.entrySet().stream()
            .map(each -> each.getValue() + " " + each.getKey().code())
            .collect(Collectors.joining(", "));
    if (total > 1) {
      terminal.say(total + " events were rejected (" + byReason + ")");
    }
    return ExitStatus.SOME_REJECTED;
  }
}
