package io.kernelpool.price.feed;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Tick;
import io.kernelpool.core.text.Times;
import io.kernelpool.price.calendar.Bar;
import io.kernelpool.price.calendar.BarCalendar;
import io.kernelpool.price.calendar.PriceSettings;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Cuts one series' ticks into bars, for the engine and for files alike. */
public final class BarCutter {
  private final PriceSettings settings;
  private final @Nullable BarCalendar calendar;
  private final Consumer<BarStep> steps;
  private final BiConsumer<Tick, RefusedException> late;
  private @Nullable LatestTick latest;

  public BarCutter(
      PriceSettings settings, Consumer<BarStep> steps, BiConsumer<Tick, RefusedException> late) {
    this.settings = settings;
    this.calendar = settings.calendar();
    this.steps = steps;
    this.late = late;
  }

  /** Null until a tick has counted. */
  public @Nullable LatestTick latest() {
    return latest;
  }

  /** Carries on from what {@link #latest} gave. */
  public void resume(@Nullable LatestTick stored) {
    latest = stored;
  }

  /** A tick that repeats the last, or falls in the weekly closure, does not count. */
  public void take(Tick tick) {
    if (latest != null) {
      if (tick.time() == latest.last().time() && tick.price() == latest.last().price()) {
        return;
      }
      String lateness = lateness(tick, latest);
      if (lateness != null) {
        late.accept(tick, Reason.LATE.because("at", lateness));
        return;
      }
      if (latest.open() != null && (calendar == null || tick.time() >= latest.open().end())) {
        close();
      }
    }
    if (!settings.isOpen(tick.time())) {
      return;
    }
    if (calendar == null) {
      steps.accept(new BarStep(BarStep.Kind.CLOSED, new Bar(tick.time(), tick.time()), tick));
      latest = new LatestTick(tick, null, tick.time());
    } else {
      latest =
          latest == null
              ? new LatestTick(tick, calendar.barFrom(tick.time()), Long.MIN_VALUE)
              : after(latest, tick, calendar);
    }
  }

  private @Nullable String lateness(Tick tick, LatestTick before) {
    long last = before.last().time();
    if (calendar != null ? tick.time() < last : tick.time() <= last) {
      return (calendar != null ? "is before" : "is not after")
          + " the series' last price, at "
          + Times.format(last);
    }
    return tick.time() < before.closedUntil()
        ? "falls in a bar that has closed, at " + Times.format(before.closedUntil())
        : null;
  }

  private LatestTick after(LatestTick before, Tick tick, BarCalendar bars) {
    long closedUntil = before.closedUntil();
    if (before.open() != null) {
      return new LatestTick(
          before.last().afterGap() ? tick.followingGap() : tick, before.open(), closedUntil);
    }
    Bar bar = bars.barFrom(tick.time()).from(closedUntil);
    if (bar.start() > closedUntil && !bar.equals(bars.barFrom(closedUntil))) {
      steps.accept(new BarStep(BarStep.Kind.RESUMED, bar, tick));
    }
    return new LatestTick(tick, bar, closedUntil);
  }

  /** Closes the open bar, if there is one, at its last price. */
  public void close() {
    if (latest != null && latest.open() != null) {
      steps.accept(new BarStep(BarStep.Kind.CLOSED, latest.open(), latest.last()));
      latest = new LatestTick(latest.last(), null, latest.open().end());
    }
  }
}
