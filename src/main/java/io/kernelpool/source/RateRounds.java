package io.kernelpool.source;

import io.kernelpool.event.Event;
import io.kernelpool.event.Rejected;
import io.kernelpool.event.Tick;
import io.kernelpool.feed.BarCutter;
import io.kernelpool.feed.BarStep;
import io.kernelpool.feed.Feed;
import io.kernelpool.feed.RoundMaker;
import io.kernelpool.feed.Windows;
import io.kernelpool.forecaster.Forecasters;
import io.kernelpool.market.PriceSettings;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.NoSuchElementException;

/**
 * One series' prices as the forecasts and outcomes that the engine would make of them. They are
 * made as they are asked for: together they would fill memory.
 */
public final class RateRounds implements Iterator<Event> {
  private final Iterator<Tick> prices;
  private final PriceSettings settings;
  private final Forecasters forecasters;
  private final BarCutter bars;
  private final Deque<Event> ready = new ArrayDeque<>();

  private Feed feed = Feed.NEW;
  private long scored;

  /**
   * Takes prices in time order. Those that have been through {@link Lookahead} get times as
   * targets.
   */
  public RateRounds(
      Iterator<Tick> prices, PriceSettings settings, Windows windows, Remarks remarks) {
    this.prices = prices;
    this.settings = settings;
    forecasters = new Forecasters(settings, windows.lengths());
    bars =
        new BarCutter(
            settings, this::take, (tick, late) -> remarks.rejected(Rejected.of(tick, late)));
  }

  @Override
  public boolean hasNext() {
    while (ready.isEmpty() && prices.hasNext()) {
      bars.take(prices.next());
    }
    if (ready.isEmpty()) {
      bars.close();
    }
    return !ready.isEmpty();
  }

  private void take(BarStep step) {
    RoundMaker.Made made = RoundMaker.step(feed, step, settings, forecasters);
    feed = made.feed();
    for (RoundMaker.Ended ended : made.ended()) {
      scored += ended.round().forecast() ? 1 : 0;
      if (ended.round().forecast() || settings.forecasters() == PriceSettings.BuiltIn.NONE) {
        ready.add(ended.outcome());
      }
    }
    made.begun().forEach(round -> ready.addAll(round.forecasts()));
  }

  @Override
  public Event next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return ready.remove();
  }

  /** Runs to the end, and returns how many rounds had both a forecast and an outcome. */
  public long countScored() {
    while (hasNext()) {
      ready.clear();
    }
    return scored;
  }
}
