package io.kernelpool.source;

import io.kernelpool.event.Tick;
import io.kernelpool.feed.BarCutter;
import io.kernelpool.feed.BarStep;
import io.kernelpool.feed.Windows;
import io.kernelpool.forecaster.Forecasters;
import io.kernelpool.market.PriceSettings;

/** Counts the returns that one series' prices will give, to say so where they make no round. */
final class PriceCount {
  private final PriceSettings settings;
  private final Forecasters members;
  private final BarCutter bars;
  private boolean started;
  private long returns;

  PriceCount(PriceSettings settings, Windows windows) {
    this.settings = settings;
    members = new Forecasters(settings, windows.lengths());
    // Whoever makes the rounds rejects a late tick.
    bars = new BarCutter(settings, this::count, (tick, late) -> {});
  }

  /** Takes ticks in time order. */
  void add(Tick tick) {
    bars.take(tick);
  }

  private void count(BarStep step) {
    if (step.kind() == BarStep.Kind.CLOSED) {
      returns += started && !step.price().afterGap() ? 1 : 0;
      started = true;
    }
  }

  /**
   * Ends the prices, remarks on a series that is too short, and returns about how many events it
   * has.
   */
  long finish(String series, Remarks remarks) {
    bars.close();
    int warmUp = members.warmUp();
    if (returns <= warmUp && settings.forecasters() != PriceSettings.BuiltIn.NONE) {
      String need =
          settings.forecasters() == PriceSettings.BuiltIn.WINDOWS
              ? "to fill a window of " + warmUp + "; give shorter --windows, or --forecasters all"
              : "for the built-in members, which start after " + warmUp;
      remarks.notice(series + " has " + returns + " returns, too few " + need);
    }
    return Math.max(0, returns - warmUp)
        * (members.names().size() + 1)
        * settings.horizons().size();
  }
}
