package io.kernelpool.files.price;

import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Tick;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.files.reading.ReadingListener;
import io.kernelpool.price.calendar.PriceSettings;
import io.kernelpool.price.feed.BarCutter;
import io.kernelpool.price.feed.BarStep;
import io.kernelpool.price.feed.Feed;
import io.kernelpool.price.feed.RoundMaker;
import io.kernelpool.price.feed.WindowLengths;
import io.kernelpool.price.forecaster.Forecasters;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.NoSuchElementException;

/**
 * One series' prices as the forecasts and outcomes that the engine would make of them. They are
 * made as they are asked for: together they would fill memory.
 */
public final class PriceEvents implements Iterator<Event> {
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
  public PriceEvents(
      Iterator<Tick> prices,
      PriceSettings settings,
      WindowLengths windows,
      ReadingListener listener) {
    this.prices = prices;
    this.settings = settings;
    forecasters = new Forecasters(settings, windows.lengths());
    bars =
        new BarCutter(
            settings, this::take, (tick, late) -> listener.rejected(Rejected.of(tick, late)));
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
