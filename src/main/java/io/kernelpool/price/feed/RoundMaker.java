package io.kernelpool.price.feed;

import io.kernelpool.core.input.Extremes;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.input.Tick;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.text.Times;
import io.kernelpool.core.value.Value;
import io.kernelpool.price.calendar.Bar;
import io.kernelpool.price.calendar.BarCalendar;
import io.kernelpool.price.calendar.PriceSettings;
import io.kernelpool.price.feed.Feed.Awaited;
import io.kernelpool.price.forecaster.Forecasters;
import io.kernelpool.price.forecaster.PriceMemory;
import io.kernelpool.price.market.Timing;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes a {@link Feed} through one step: ends the rounds that are due, and begins the next. */
public final class RoundMaker {
  private final PriceSettings settings;
  private final @Nullable BarCalendar calendar;
  private final BarStep step;
  private final Tick tick;
  private final Forecasters forecasters;
  private final List<Awaited> awaited = new ArrayList<>();
  private final List<Awaited> dropped = new ArrayList<>();
  private final List<Ended> ended = new ArrayList<>();
  private final List<Begun> begun = new ArrayList<>();
  private PriceMemory learned = PriceMemory.NONE;
  private Stillness stillness = Stillness.NEW;
  private long position;
  private long lastEnd;
  private double lastPrice = Double.NaN;

  /** A round that starts now, and the built-in members' forecasts, of which there may be none. */
  public record Begun(Awaited round, List<Forecast> forecasts) {}

  /** A round whose target bar has closed. */
  public record Ended(Awaited round, Outcome outcome) {}

  /**
   * What a step brings, in the order in which it happens.
   *
   * @param dropped the rounds whose target bar had no price
   */
  public record Made(List<Awaited> dropped, List<Ended> ended, List<Begun> begun, Feed feed) {}

  private RoundMaker(BarStep step, PriceSettings settings, Forecasters forecasters) {
    this.settings = settings;
    this.step = step;
    calendar = settings.calendar();
    tick = step.tick();
    this.forecasters = forecasters;
  }

  public static Made step(
      Feed feed, BarStep step, PriceSettings settings, Forecasters forecasters) {
    return new RoundMaker(step, settings, forecasters).from(feed);
  }

  /** 100 × the change in log rate. */
  public static double logReturn(double from, double to) {
    return 100 * (Math.log(to) - Math.log(from));
  }

  private Made from(Feed feed) {
    long barMillis = settings.barMillis();
    if (feed.barMillis() == barMillis) {
      learned = forecasters.adopt(feed.learned());
      awaited.addAll(feed.awaited());
      position = feed.position();
      lastEnd = feed.lastEnd();
      lastPrice = feed.lastPrice();
      stillness = feed.stillness();
      if (stillness.isOverdue(step.time(), settings)) {
        stillness = stillness.pastDeadline(settings);
      }
    } else {
      // Returns over another length of time would mislead every member.
      dropped.addAll(feed.awaited());
    }
    if (step.kind() == BarStep.Kind.CLOSED) {
      close();
    } else if (calendar != null && !Double.isNaN(lastPrice)) {
      resume(calendar);
    }
    Feed next =
        new Feed(barMillis, position, lastEnd, lastPrice, List.copyOf(awaited), learned, stillness);
    return new Made(dropped, ended, begun, next);
  }

  private void close() {
    boolean counts = !Double.isNaN(lastPrice) && !tick.afterGap();
    if (counts) {
      double change = logReturn(lastPrice, tick.price());
      learn(change);
      settle(change);
    } else {
      stillness = stillness.afterChange(step.time(), settings);
    }
    // With no bars, the rounds that a gap interrupts wait for the next return.
    boolean movesOn = counts || calendar != null || Double.isNaN(lastPrice);
    lastPrice = tick.price();
    lastEnd = step.bar().end();
    if (movesOn) {
      moveOn(1);
      if (calendar == null) {
        beginAfterPrice();
      } else {
        beginAt(barAfter(lastEnd, calendar), calendar);
      }
    }
  }

  private void learn(double change) {
    Stillness before = stillness;
    stillness = change == 0 ? before.afterUnchanged() : before.afterChange(step.time(), settings);
    if (stillness.isFrozen()) {
      learned = forecasters.passOver(learned);
      return;
    }
    boolean thaws = before.isFrozen() && before.overdue();
    if (thaws) {
      learned = forecasters.disregardOpenRounds(learned);
    }
    // The first move after frozen quotes bridges them, as it would a gap.
    learned =
        forecasters.learn(
            learned,
            calendar == null
                ? Timing.between(lastEnd, tick.time(), settings.zone())
                : timing(step.bar(), thaws ? before.changedAt() : lastEnd, calendar),
            change,
            excursion());
  }

  /** How far the bar went above the higher of its close and the last, and below the lower. */
  private double excursion() {
    Extremes closes = Extremes.of(lastPrice).and(Extremes.of(tick.price()));
    Extremes range = closes.and(tick.reach());
    return logReturn(closes.high(), range.high()) + logReturn(range.low(), closes.low());
  }

  private void settle(double change) {
    awaited.replaceAll(round -> round.plus(change));
    String label = target(step.bar().start());
    for (Iterator<Awaited> open = awaited.iterator(); open.hasNext(); ) {
      Awaited round = open.next();
      // A change of calendar can leave a round with a target that is no bar.
      if (round.position() == position && (calendar == null || round.target().equals(label))) {
        open.remove();
        if (round.forecast() && !stillness.isFrozen()) {
          learned = forecasters.settle(learned, round.horizon(), position, round.change());
        }
        ended.add(new Ended(round, outcome(round)));
      }
    }
  }

  private Outcome outcome(Awaited round) {
    boolean oneStep = calendar == null && settings.longestHorizon() == 1 && round.horizon() == 1;
    return new Outcome(
        tick.series(),
        round.target(),
        oneStep ? null : round.horizon(),
        step.time(),
        new Value.Scalar(round.change()),
        tick.origin());
  }

  private void resume(BarCalendar bars) {
    // Counting beyond the last open round would tell nothing more.
    long reach =
        awaited.stream().mapToLong(round -> round.position() + 1 - position).max().orElse(0);
    int empty = 0;
    for (Bar bar = barAfter(lastEnd, bars);
        bar.start() < step.bar().start() && empty < reach;
        bar = barAfter(bar.end(), bars)) {
      empty++;
    }
    moveOn(empty);
    settings.horizons().forEach(horizon -> beginWithinGap(horizon, bars));
    beginAt(step.bar(), bars);
  }

  /** No built-in member forecast during the gap, but a user's may have. */
  private void beginWithinGap(int horizon, BarCalendar bars) {
    long open = awaited.stream().filter(round -> round.horizon() == horizon).count();
    Bar bar = step.bar();
    for (int ahead = 0; ahead < horizon - 1; ahead++, bar = barAfter(bar.end(), bars)) {
      if (ahead >= open) {
        await(horizon, target(bar.start()), position + ahead, List.of());
      }
    }
  }

  private void moveOn(int bars) {
    position += bars;
    dropped.addAll(Lists.filter(awaited, round -> round.position() < position));
    awaited.removeIf(round -> round.position() < position);
  }

  private void beginAt(Bar first, BarCalendar bars) {
    List<Timing> ahead = new ArrayList<>(List.of(timing(first, lastEnd, bars)));
    Bar bar = first;
    for (int horizon : settings.horizons()) {
      while (ahead.size() < horizon) {
        Bar next = barAfter(bar.end(), bars);
        ahead.add(timing(next, bar.end(), bars));
        bar = next;
      }
      begin(horizon, target(bar.start()), ahead);
    }
  }

  /** A live forecast can't know the next price's time, so it is named after the last one's. */
  private void beginAfterPrice() {
    List<Timing> ahead = List.of(Timing.between(lastEnd, lastEnd, settings.zone()));
    List<Long> times = tick.timesAhead();
    for (int horizon : settings.horizons()) {
      if (times == null) {
        begin(horizon, "after:" + target(lastEnd), ahead);
      } else if (horizon <= times.size()) {
        begin(horizon, target(times.get(horizon - 1)), ahead);
      }
    }
  }

  private void begin(int horizon, String target, List<Timing> ahead) {
    long place = position + horizon - 1;
    List<Forecast> forecasts = new ArrayList<>();
    Forecasters.Forecasts issued = forecasters.forecast(learned, horizon, place, ahead);
    learned = issued.memory();
    issued
        .byMember()
        .forEach(
            (member, forecast) ->
                forecasts.add(
                    new Forecast(
                        tick.series(),
                        target,
                        horizon,
                        member,
                        step.time(),
                        true,
                        forecast,
                        tick.origin())));
    await(horizon, target, place, forecasts);
  }

  private void await(int horizon, String target, long place, List<Forecast> forecasts) {
    Awaited round = new Awaited(horizon, target, place, lastPrice, 0, !forecasts.isEmpty());
    awaited.add(round);
    begun.add(new Begun(round, forecasts));
  }

  private static Bar barAfter(long end, BarCalendar bars) {
    return bars.barFrom(end).from(end);
  }

  private Timing timing(Bar bar, long previousEnd, BarCalendar bars) {
    long gap = (bar.start() - previousEnd) / bars.length().toMillis();
    return Timing.of(
        bar,
        gap,
        bars.zone(),
        settings.announcements().namesBetween(tick.series(), previousEnd, bar.end()));
  }

  private static String target(long time) {
    return Times.target(Instant.ofEpochMilli(time));
  }
}
