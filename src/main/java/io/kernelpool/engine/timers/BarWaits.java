package io.kernelpool.engine.timers;

/** What a group's prices are waiting for by the wall clock. */
public final class BarWaits {
  private final DueQueue<String> closings = new DueQueue<>();
  private final DueQueue<String> silences = new DueQueue<>();
  private long forecastsDue = DueQueue.NEVER;
  private long continuation = DueQueue.NEVER;
  private long resumedAt = Long.MIN_VALUE;

  /** Sets when a series' open bar closes if no later price comes; {@code NEVER} if it has none. */
  public void closeAt(String series, long due) {
    closings.set(series, due);
  }

  public long firstClosing() {
    return closings.firstDue();
  }

  public String takeClosing() {
    return closings.take();
  }

  /**
   * Sets when a series' feed is stale if its rate has not changed; {@code NEVER} if it is already.
   */
  public void staleAt(String series, long due) {
    silences.set(series, due);
  }

  public long firstSilence() {
    return silences.firstDue();
  }

  public String takeSilence() {
    return silences.take();
  }

  /**
   * The queue's first step stops waiting for users' forecasts, or a basket's legs, at this time.
   */
  public void awaitForecasts(long due) {
    forecastsDue = due;
  }

  long forecastsDue() {
    return forecastsDue;
  }

  /** The queue has steps whose turn has come, which need not wait for a backlog to clear. */
  public void continueAt(long now) {
    continuation = now;
  }

  public long continuation() {
    return continuation;
  }

  public void stopWaiting() {
    forecastsDue = DueQueue.NEVER;
    continuation = DueQueue.NEVER;
  }

  public void resume(long now) {
    resumedAt = now;
    continuation = now;
  }

  /** Time out of service does not count as waiting. */
  public long waitingSince(long queuedAt) {
    return Math.max(queuedAt, resumedAt);
  }
}
