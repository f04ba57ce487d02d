package io.kernelpool.engine.alerts;

import io.kernelpool.core.id.RoundId;
import io.kernelpool.core.text.Times;
import io.kernelpool.engine.result.Alert;
import io.kernelpool.engine.series.Series;
import io.kernelpool.engine.timers.DueQueue;
import io.kernelpool.pool.monitor.AlertKind;
import io.kernelpool.price.calendar.PriceSettings;
import io.kernelpool.price.feed.Feed;
import io.kernelpool.price.feed.Stillness;
import java.time.Instant;

/**
 * Raises and clears {@code feed-stale}. Its records are the same whether a bar or the wall clock
 * finds it.
 */
public record FeedAlerts(Series series) {
  private static final Alert.Subject PRICES = new Alert.Subject("prices", Alert.Subject.Type.FEED);

  /** When, by the wall clock, a feed that is now at some time is stale if no price comes. */
  public static long dueAt(Stillness stillness, long time, long now, PriceSettings settings) {
    long deadline = stillness.isStale() ? Stillness.NEVER : stillness.deadline(settings);
    return deadline == Stillness.NEVER ? DueQueue.NEVER : now + (deadline - time);
  }

  /** Judges a step at some time, which took the feed from one state to another. */
  public void judge(Feed before, Feed after, long time) {
    if (before.barMillis() != after.barMillis()) {
      stopWatching(before);
      return;
    }
    Stillness still = before.stillness();
    if (!still.isStale() && still.isOverdue(time, series.prices())) {
      still = raise(still);
    }
    if (still.isStale() && !after.stillness().isStale()) {
      emit(still, time, false, AlertWording.FEED_MOVES);
    }
  }

  /** Raises the alert as of a feed's deadline, and returns its state then. */
  public Stillness raise(Stillness before) {
    Stillness stale = before.stale(series.prices());
    emit(
        stale,
        before.deadline(series.prices()),
        true,
        AlertWording.stale(before.changedAt(), evidence(stale)));
    return stale;
  }

  /** Ends the alert, if it is raised, of a feed that is about to be dropped. */
  public void stopWatching(Feed feed) {
    if (feed.stillness().isStale()) {
      long time = Math.max(feed.lastEnd(), feed.stillness().deadline(series.prices()));
      emit(feed.stillness(), time, false, AlertWording.unwatched(PRICES));
    }
  }

  private Alert.Stall evidence(Stillness still) {
    return new Alert.Stall(still.usualLongestWait(series.prices()) / 1000);
  }

  private void emit(Stillness still, long time, boolean raised, String message) {
    RoundId round =
        series.roundId(still.staleAt(), Times.target(Instant.ofEpochMilli(still.changedAt())));
    series.emit(
        new Alert(round, time, AlertKind.FEED_STALE, raised, PRICES, message, evidence(still)));
  }
}
