package io.kernelpool.price.feed;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Quote;
import io.kernelpool.core.input.Tick;
import io.kernelpool.core.text.Times;
import io.kernelpool.price.calendar.Bar;
import io.kernelpool.price.calendar.BarCalendar;
import io.kernelpool.price.calendar.PriceSettings;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Screens one series' ticks and cuts them into bars, for the engine and for files alike. */
public final class BarCutter {
  private final PriceSettings settings;
  private final @Nullable BarCalendar calendar;
  private final Consumer<BarStep> steps;
  private final BiConsumer<Tick, RefusedException> rejections;
  private @Nullable LatestTick latest;

  public BarCutter(
      PriceSettings settings,
      Consumer<BarStep> steps,
      BiConsumer<Tick, RefusedException> rejections) {
    this.settings = settings;
    this.calendar = settings.calendar();
    this.steps = steps;
    this.rejections = rejections;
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
    Tick doubted = screen().doubted();
    if ((latest != null && tick.repeats(latest.last()))
        || (doubted != null && tick.repeats(doubted))) {
      return;
    }
    RefusedException refusal = refusal(tick);
    if (refusal != null) {
      rejections.accept(tick, refusal);
    } else if (!settings.isOpen(tick.time())) {
      giveUpWaiting();
      closeBefore(tick);
    } else if (latest == null) {
      count(tick);
    } else {
      screen(tick, latest);
    }
  }

  private static Tick newest(LatestTick latest) {
    return requireNonNullElse(latest.screen().waiting(), latest.last());
  }

  private Screen screen() {
    return latest == null ? Screen.NEW : latest.screen();
  }

  private @Nullable RefusedException refusal(Tick tick) {
    Quote quote = tick.quote();
    if (quote != null
        && quote.isCrossed()
        && (!settings.screens() || screen().isCrossedTooFar(quote))) {
      return quote.crossing(settings.screens() ? ", by more than the usual spread" : "");
    }
    if (latest == null) {
      return null;
    }
    long last = newest(latest).time();
    if (calendar != null ? tick.time() < last : tick.time() <= last) {
      return Reason.LATE.because(
          "at",
          (calendar != null ? "is before" : "is not after")
              + " the series' last price, at "
              + Times.format(last));
    }
    return tick.time() < latest.closedUntil()
        ? Reason.LATE.because(
            "at", "falls in a bar that has closed, at " + Times.format(latest.closedUntil()))
        : null;
  }

  /** A tick is first a witness to the one in doubt, and is then judged itself. */
  private void screen(Tick tick, LatestTick before) {
    Screen screen = before.screen();
    Tick doubted = screen.doubted();
    boolean borneOut = doubted != null && screen.isBorneOut(before.last(), doubted, tick);
    if (doubted != null && screen.waits()) {
      if (borneOut) {
        count(doubted);
      } else {
        rejections.accept(
            doubted, screen.refusal(before.last(), doubted, "the next price did not bear it out"));
      }
    }
    LatestTick now = requireNonNull(latest);
    boolean inDoubt =
        borneOut
            ? screen.waits() && now.screen().isFar(now.last(), tick)
            : now.screen().doubts(now.last(), tick);
    if (settings.screens() && inDoubt) {
      latest = now.with(now.screen().doubting(tick, true));
    } else {
      count(tick);
    }
  }

  /** Rejects the tick that waits for the next price, and returns false if none does. */
  public boolean giveUpWaiting() {
    Tick waiting = screen().waiting();
    if (latest == null || waiting == null) {
      return false;
    }
    rejections.accept(
        waiting,
        screen().refusal(latest.last(), waiting, "no next price came in time to bear it out"));
    latest = latest.with(screen().doubting(waiting, false));
    return true;
  }

  private void closeBefore(Tick tick) {
    if (latest != null
        && latest.open() != null
        && (calendar == null || tick.time() >= latest.open().end())) {
      closeBar();
    }
  }

  private void count(Tick tick) {
    closeBefore(tick);
    Screen screen =
        settings.screens()
            ? screen().after(latest == null ? null : latest.last(), tick)
            : Screen.NEW;
    if (calendar == null) {
      steps.accept(new BarStep(BarStep.Kind.CLOSED, new Bar(tick.time(), tick.time()), tick));
      latest = new LatestTick(tick, null, tick.time(), screen);
    } else if (latest == null) {
      latest = new LatestTick(tick, calendar.barFrom(tick.time()), Long.MIN_VALUE, screen);
    } else if (latest.open() != null) {
      latest =
          new LatestTick(
              (latest.last().afterGap() ? tick.followingGap() : tick)
                  .reaching(latest.last().reach()),
              latest.open(),
              latest.closedUntil(),
              screen);
    } else {
      latest =
          new LatestTick(
              tick, open(tick, latest.closedUntil(), calendar), latest.closedUntil(), screen);
    }
  }

  private Bar open(Tick tick, long closedUntil, BarCalendar bars) {
    Bar bar = bars.barFrom(tick.time()).from(closedUntil);
    if (bar.start() > closedUntil && !bar.equals(bars.barFrom(closedUntil))) {
      steps.accept(new BarStep(BarStep.Kind.RESUMED, bar, tick));
    }
    return bar;
  }

  /**
   * Ends the ticks so far: one that waits is rejected, and the open bar closes at its last price.
   */
  public void close() {
    giveUpWaiting();
    closeBar();
  }

  private void closeBar() {
    if (latest != null && latest.open() != null) {
      steps.accept(new BarStep(BarStep.Kind.CLOSED, latest.open(), latest.last()));
      latest = new LatestTick(latest.last(), null, latest.open().end(), latest.screen());
    }
  }
}
