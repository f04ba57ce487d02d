package io.kernelpool.engine.rounds;

import static java.util.Objects.requireNonNull;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Tick;
import io.kernelpool.engine.series.Series;
import io.kernelpool.engine.state.open.PendingPrices;
import io.kernelpool.engine.timers.DueQueue;
import io.kernelpool.price.feed.BarCutter;
import io.kernelpool.price.feed.BarStep;
import io.kernelpool.price.feed.LatestTick;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Takes a series' ticks into its open bar, and puts the bars that close in the group's queue. */
public final class Bars {
  private final Series series;
  private final PendingPrices pending;
  private final List<BarStep> made = new ArrayList<>(0);
  private final BarCutter cutter;

  public Bars(Series series) {
    this.series = series;
    pending = series.group().prices();
    cutter = new BarCutter(series.prices(), made::add, series::reject);
  }

  /** A tick that is late or suspect is rejected. */
  public void take(Tick tick, long now) {
    if (series.setup().settings().baskets().has(series.name())) {
      series.reject(
          tick, Reason.INVALID.because("series", "is a basket, whose prices come from its legs"));
      return;
    }
    LatestTick before = resume();
    cutter.take(tick);
    if (!Objects.equals(cutter.latest(), before)) {
      series.state().setLastEventAt(now);
      keep(now);
    }
  }

  /** Ends the wait of a tick for the next price, or else closes the open bar, if there is one. */
  public void close(long now) {
    if (resume() != null) {
      if (!cutter.giveUpWaiting()) {
        cutter.close();
      }
      keep(now);
    }
  }

  /** Gives up the open bar, and rejects its last tick. */
  public void abandon(RefusedException failure) {
    if (resume() != null) {
      cutter.close();
      made.forEach(step -> series.reject(step.tick(), failure));
      pending.setLatestTick(series.name(), cutter.latest());
    }
  }

  /** The group's state is the one copy, since a step may be undone. */
  private @Nullable LatestTick resume() {
    made.clear();
    cutter.resume(pending.latestTick(series.name()));
    return cutter.latest();
  }

  private void keep(long now) {
    LatestTick latest = requireNonNull(cutter.latest());
    pending.setLatestTick(series.name(), latest);
    for (BarStep step : made) {
      pending.enqueue(new PendingPrices.Queued(series.group().takeSerial(), now, step));
    }
    // Old prices that are sent again get their grace too, though their bars ended long ago.
    long ends = latest.screen().waits() ? now : Math.max(latest.undecidedFrom(), now);
    series
        .waits()
        .bars()
        .closeAt(
            series.name(), ends == LatestTick.DECIDED ? DueQueue.NEVER : series.graceEnd(ends));
  }
}
