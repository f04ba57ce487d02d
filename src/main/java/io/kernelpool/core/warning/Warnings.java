package io.kernelpool.core.warning;

import io.kernelpool.core.text.Text;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Logs and counts warnings. Like the log, it belongs to the whole process. Every warning is
 * counted, but within a minute a kind's log has each message once, and only so many of them.
 */
public final class Warnings {
  private static final Logger LOG = LoggerFactory.getLogger(Warnings.class);
  private static final long PERIOD_NANOS = Duration.ofMinutes(1).toNanos();
  private static final int MOST_LINES = 20;
  private static final Map<Warning, Count> TALLIES = new ConcurrentHashMap<>();

  private Warnings() {}

  /** The message names the cause, and may quote a user's text. */
  public static void raise(Warning kind, String message) {
    // Its line is all that says which alert was given up.
    if (tally(kind).add(message) || kind == Warning.ALERT_SET_ASIDE) {
      LOG.warn("[{}] {}", kind.code(), Text.printable(message));
    }
  }

  public static long count(Warning kind) {
    return tally(kind).count();
  }

  private static Count tally(Warning kind) {
    return TALLIES.computeIfAbsent(kind, first -> new Count());
  }

  private static final class Count {
    private final Set<String> logged = new HashSet<>();
    private long periodStart = System.nanoTime();
    private long count;

    /** Returns whether the message is to be logged. */
    synchronized boolean add(String message) {
      count++;
      if (System.nanoTime() - periodStart > PERIOD_NANOS) {
        periodStart = System.nanoTime();
        logged.clear();
      }
      return logged.size() < MOST_LINES && logged.add(message);
    }

    synchronized long count() {
      return count;
    }
  }
}
