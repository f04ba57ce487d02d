package io.kernelpool.feed;

import io.kernelpool.distribution.Reason;
import io.kernelpool.event.Tick;
import io.kernelpool.event.Times;
import io.kernelpool.market.Bar;
import io.kernelpool.market.BarCalendar;
import io.kernelpool.market.PriceSettings;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Turns one series' prices into bars. It is all that a price changes if it closes no bar.
 *
 * @param last the latest price that counted
 * @param open the bar that holds it, until that closes
 * @param closedUntil the end of the last bar that closed
 */
public record Ticker(Tick last, @Nullable Bar open, long closedUntil) {
  private static final long NEVER = Long.MIN_VALUE;

  /**
   * The state after a price; null until one has counted. A price that repeats the last, or falls in
   * the weekly closure, does not count. A late one is refused before any step is passed on.
   */
  public static @Nullable Ticker after(
      @Nullable Ticker before, Tick tick, PriceSettings settings, Consumer<BarStep> steps) {
    BarCalendar calendar = settings.calendar();
    Ticker ticker = before;
    if (ticker != null) {
      if (tick.time() == ticker.last.time() && tick.rate() == ticker.last.rate()) {
        return ticker;
      }
      ticker.requireInTime(tick, calendar != null);
      if (ticker.open != null && (calendar == null || tick.time() >= ticker.open.end())) {
        ticker = ticker.close(steps);
      }
    }
    if (!settings.isOpen(tick.time())) {
      return ticker;
    }
    if (calendar == null) {
      steps.accept(new BarStep(BarStep.Kind.CLOSED, new Bar(tick.time(), tick.time()), tick));
      return new Ticker(tick, null, tick.time());
    }
    return ticker == null
        ? new Ticker(tick, calendar.barFrom(tick.time()), NEVER)
        : ticker.take(tick, calendar, steps);
  }

  private void requireInTime(Tick tick, boolean hasBars) {
    if (hasBars ? tick.time() < last.time() : tick.time() <= last.time()) {
      throw Reason.LATE.because(
          "at",
          (hasBars ? "is before" : "is not after")
              + " the series' last price, at "
              + Times.format(last.time()));
    }
    if (tick.time() < closedUntil) {
      throw Reason.LATE.because(
          "at", "falls in a bar that has closed, at " + Times.format(closedUntil));
    }
  }

  private Ticker take(Tick tick, BarCalendar calendar, Consumer<BarStep> steps) {
    if (open != null) {
      return new Ticker(last.afterGap() ? tick.followingGap() : tick, open, closedUntil);
    }
    Bar bar = calendar.barFrom(tick.time()).from(closedUntil);
    if (bar.start() > closedUntil && !bar.equals(calendar.barFrom(closedUntil))) {
      steps.accept(new BarStep(BarStep.Kind.RESUMED, bar, tick));
    }
    return new Ticker(tick, bar, closedUntil);
  }

  /** The state once the open bar, if there is one, has closed at its last price. */
  public Ticker close(Consumer<BarStep> steps) {
    if (open == null) {
      return this;
    }
    steps.accept(new BarStep(BarStep.Kind.CLOSED, open, last));
    return new Ticker(last, null, open.end());
  }
}
