package io.kernelpool.engine;

import io.kernelpool.distribution.RefusedException;
import io.kernelpool.event.Tick;
import io.kernelpool.feed.BarStep;
import io.kernelpool.feed.Feed;
import io.kernelpool.feed.Ticker;
import io.kernelpool.market.Bar;
import io.kernelpool.state.PendingPrices;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes a series' prices into its open bar, and puts the bars that close in the group's queue. */
record Bars(Series series) {
  /** Returns whether the queue has grown. A late price is rejected. */
  boolean take(Tick tick, long now) {
    List<BarStep> made = new ArrayList<>(0);
    Ticker before = ticker(tick);
    Ticker next;
    try {
      next = Ticker.after(before, tick, series.settings().prices(), made::add);
    } catch (RefusedException refusal) {
      series.reject(tick, refusal);
      return false;
    }
    if (next == null || next.equals(before)) {
      return false;
    }
    series.state().setLastEventAt(now);
    return keep(next, made, now);
  }

  /** Format version 1 kept a series' last price in its feed alone. */
  private @Nullable Ticker ticker(Tick tick) {
    Ticker ticker = pending().ticker(series.name());
    Feed feed = ticker == null ? series.state().feed().get(series.name()) : null;
    if (feed == null) {
      return ticker;
    }
    Tick last = new Tick(series.name(), feed.lastEnd(), feed.lastRate(), false, tick.origin());
    return new Ticker(last, null, feed.lastEnd());
  }

  /** Closes the open bar, and returns whether there was one. */
  boolean close(long now) {
    List<BarStep> made = new ArrayList<>(1);
    Ticker ticker = pending().ticker(series.name());
    return ticker != null && keep(ticker.close(made::add), made, now);
  }

  /** Gives up the open bar, and rejects its last price. */
  void abandon(RefusedException failure) {
    Ticker ticker = pending().ticker(series.name());
    if (ticker != null) {
      pending()
          .setTicker(series.name(), ticker.close(step -> series.reject(step.price(), failure)));
    }
  }

  private boolean keep(Ticker ticker, List<BarStep> made, long now) {
    pending().setTicker(series.name(), ticker);
    for (BarStep step : made) {
      pending().enqueue(new PendingPrices.Queued(series.group().takeSerial(), now, step));
    }
    // Old prices that are sent again get their grace too, though their bars ended long ago.
    Bar open = ticker.open();
    long grace = series.settings().grace().toMillis();
    series
        .waits()
        .bars()
        .closeAt(series.name(), open == null ? DueQueue.NEVER : Math.max(open.end(), now) + grace);
    return !made.isEmpty();
  }

  private PendingPrices pending() {
    return series.group().prices();
  }
}
