package io.kernelpool.engine;

/** What a group's prices are waiting for by the wall clock. */
final class BarWaits {
  private final DueQueue<String> closings = new DueQueue<>();
  private long forecastsDue = DueQueue.NEVER;
  private long continuation = DueQueue.NEVER;
  private long resumedAt = Long.MIN_VALUE;

  /** Sets when a series' open bar closes if no later price comes; {@code NEVER} if it has none. */
  void closeAt(String series, long due) {
    closings.set(series, due);
  }

  long firstClosing() {
    return closings.firstDue();
  }

  String takeClosing() {
    return closings.take();
  }

  /** The queue's first step stops waiting for users' forecasts at this time. */
  void awaitForecasts(long due) {
    forecastsDue = due;
  }

  long forecastsDue() {
    return forecastsDue;
  }

  /** The queue has steps whose turn has come, which need not wait for a backlog to clear. */
  void continueAt(long now) {
    continuation = now;
  }

  long continuation() {
    return continuation;
  }

  void stopWaiting() {
    forecastsDue = DueQueue.NEVER;
    continuation = DueQueue.NEVER;
  }

  void resume(long now) {
    resumedAt = now;
    continuation = now;
  }

  /** Time out of service does not count as waiting. */
  long waitingSince(long queuedAt) {
    return Math.max(queuedAt, resumedAt);
  }
}
