package io.kernelpool.files.price;

import io.kernelpool.core.input.Tick;
import io.kernelpool.files.reading.ReadingListener;
import io.kernelpool.price.calendar.PriceSettings;
import io.kernelpool.price.feed.BarCutter;
import io.kernelpool.price.feed.BarStep;
import io.kernelpool.price.feed.WindowLengths;
import io.kernelpool.price.forecaster.Forecasters;

/** Counts the returns that one series' prices will give, to say so where they make no round. */
public final class PriceCount {
  private final PriceSettings settings;
  private final Forecasters members;
  private final BarCutter bars;
  private boolean started;
  private long returns;

  public PriceCount(PriceSettings settings, WindowLengths windows) {
    this.settings = settings;
    members = new Forecasters(settings, windows.lengths());
    // Whoever makes the rounds rejects a late tick.
    bars = new BarCutter(settings, this::count, (tick, late) -> {});
  }

  /** Takes ticks in time order. */
  public void add(Tick tick) {
    bars.take(tick);
  }

  private void count(BarStep step) {
    if (step.kind() == BarStep.Kind.CLOSED) {
      returns += started && !step.tick().afterGap() ? 1 : 0;
      started = true;
    }
  }

  /**
   * Ends the prices, remarks on a series that is too short, and returns about how many events it
   * has.
   */
  public long finish(String series, ReadingListener listener) {
    bars.close();
    int warmUp = members.warmUp();
    if (returns <= warmUp && settings.forecasters() != PriceSettings.BuiltIn.NONE) {
      String need =
          settings.forecasters() == PriceSettings.BuiltIn.WINDOWS
              ? "to fill a window of " + warmUp + "; give shorter --windows, or --forecasters all"
              : "for the built-in members, which start after " + warmUp;
      listener.notice(series + " has " + returns + " returns, too few " + need);
    }
    return Math.max(0, returns - warmUp)
        * (members.names().size() + 1)
        * settings.horizons().size();
  }
}
