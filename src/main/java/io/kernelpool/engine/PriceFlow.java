package io.kernelpool.engine;

import static io.kernelpool.pool.round.PoolSettings.GRACE;
import static io.kernelpool.pool.round.PoolSettings.MEMBERS;
import static io.kernelpool.price.calendar.PriceSettings.FORECASTERS;

import io.kernelpool.core.input.Limits;
import io.kernelpool.core.input.Tick;
import io.kernelpool.engine.alerts.FeedAlerts;
import io.kernelpool.engine.series.EngineSetup;
import io.kernelpool.engine.state.GroupState;
import io.kernelpool.engine.state.open.PendingPrices;
import io.kernelpool.engine.state.open.PendingPrices.OpenBar;
import io.kernelpool.engine.state.open.PendingPrices.Queued;
import io.kernelpool.engine.timers.BarWaits;
import io.kernelpool.engine.timers.DueQueue;
import io.kernelpool.engine.timers.WallClockWaits;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.price.calendar.PriceSettings;
import io.kernelpool.price.feed.BarStep;
import io.kernelpool.price.feed.Feed;
import io.kernelpool.price.feed.LatestTick;
import io.kernelpool.price.feed.RoundMaker;
import io.kernelpool.price.forecaster.Forecasters;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides when a group's prices move its rounds on. A bar that has closed joins a queue in time
 * order, and leaves it when no earlier news can still come:
 *
 * <ul>
 *   <li>the group's other bars that end by then have closed too,
 *   <li>with no bars, a basket's other legs have their prices of that time, or time has moved on,
 *       and
 *   <li>where users' own members take part, their forecasts have reached the bar's end, or have had
 *       their grace.
 * </ul>
 *
 * <p>Usually both hold at once. The built-in members' forecasts don't move the group's forecast
 * clock, which therefore says how far users' have come.
 */
final class PriceFlow {
  /** One event lets no more steps than this leave the queue; the rest follow as timed work. */
  private static final int MOST_AT_ONCE = 100;

  private final GroupState group;
  private final PendingPrices pending;
  private final WallClockWaits waits;
  private final EngineSetup setup;
  private final StepRunner steps;
  private final OutcomeFlow outcomes;
  private final BasketSteps baskets;

  /** In a replay in time order, the time that every kind of input has reached. */
  private long replayedTo = Long.MIN_VALUE;

  private record Taken(BarStep step, RoundMaker.Made made) {}

  PriceFlow(
      GroupState group,
      WallClockWaits waits,
      EngineSetup setup,
      StepRunner steps,
      OutcomeFlow outcomes) {
    this.group = group;
    this.pending = group.prices();
    this.waits = waits;
    this.setup = setup;
    this.steps = steps;
    this.outcomes = outcomes;
    this.baskets = new BasketSteps(group, setup);
  }

  void accept(Tick tick, long now) {
    int before = pending.queued();
    boolean heldUpOthers = before > 0 && isScreening(tick.series());
    steps.run(tick, parts -> parts.bars().take(tick, now));
    if (pending.queued() > before || heldUpOthers) {
      release(now);
    }
  }

  /** Closes the bars that end by a time, before which no more input of any kind will come. */
  void replayTo(long time) {
    replayedTo = time;
    for (OpenBar bar = nextToClose(time); bar != null; bar = nextToClose(time)) {
      close(bar.series(), 0);
    }
    while (pending.queued() > 0
        && pending.nextTime() <= time
        && pending.firstEndingBy(pending.nextTime()) == null) {
      List<Queued> next = pending.next();
      if (awaitsLegs(next)) {
        break;
      }
      advance(baskets.including(next), 0);
    }
    if (time == Long.MAX_VALUE) {
      baskets.reportMissingLegs();
    }
  }

  private boolean awaitsLegs(List<Queued> next) {
    return Math.max(pending.lastTime(), replayedTo) == pending.nextTime()
        && baskets.awaitsLegs(next);
  }

  /**
   * A recording has no grace, so a tick that is screened waits for the next price or for the end.
   */
  private @Nullable OpenBar nextToClose(long time) {
    for (OpenBar bar :
        pending.firstEndingBy(time) == null ? Set.<OpenBar>of() : pending.openBars()) {
      if (bar.end() <= time && (time == Long.MAX_VALUE || !isScreening(bar.series()))) {
        return bar;
      }
    }
    return null;
  }

  private boolean isScreening(String series) {
    LatestTick latest = pending.latestTick(series);
    return latest != null && latest.screen().waits();
  }

  /** Raises {@code feed-stale} for a series that has had no price, and so no bar that could. */
  void noteSilence(String series) {
    steps.run(series, parts -> parts.priceRounds().noteSilence(), (parts, failure) -> {});
  }

  /** Closes a bar that no later price has closed. */
  void closeAfterGrace(String series, long now) {
    close(series, now);
    release(now);
  }

  private void close(String name, long now) {
    steps.run(
        name, parts -> parts.bars().close(now), (parts, failure) -> parts.bars().abandon(failure));
  }

  /** Restarts the waits that a crash or a rebalance forgot. */
  void resume(long now) {
    for (OpenBar bar : pending.openBars()) {
      long ends = isScreening(bar.series()) ? now : Math.max(bar.end(), now);
      waits.bars().closeAt(bar.series(), ends + grace(bar.series()));
    }
    for (String series : pending.series()) {
      waits.bars().staleAt(series, staleAfterRestart(series, now));
    }
    if (pending.queued() > 0) {
      waits.bars().resume(now);
    }
  }

  private long staleAfterRestart(String series, long now) {
    Feed feed = group.series(series).feed().get(series);
    return feed == null
        ? DueQueue.NEVER
        : FeedAlerts.dueAt(
            feed.stillness(), feed.lastEnd(), now, setup.settings().pricesOf(series));
  }

  /** Lets the steps whose turn has come leave the queue, and notes when to look again. */
  void release(long now) {
    releaseAfterGrace(now, Long.MIN_VALUE);
  }

  /** As {@link #release}, where users' forecasts have stayed away up to a wall-clock time. */
  void releaseAfterGrace(long now, long quietUpTo) {
    BarWaits bars = waits.bars();
    bars.stopWaiting();
    for (int released = 0; pending.queued() > 0; ) {
      boolean overfull = pending.queued() > Limits.QUEUED_BARS;
      if (pending.firstEndingBy(pending.nextTime()) != null && !overfull) {
        return;
      }
      List<Queued> queued = pending.next();
      Queued first = queued.get(0);
      long legsDue =
          awaitsLegs(queued)
              ? bars.waitingSince(first.since()) + grace(first.series())
              : Long.MIN_VALUE;
      List<Queued> next = baskets.including(queued);
      long due = overfull ? Long.MIN_VALUE : forecastsDue(next);
      if (Math.max(due, legsDue) > quietUpTo) {
        bars.awaitForecasts(Math.max(due, legsDue));
        return;
      }
      if (due != Long.MIN_VALUE && onlyUsersForecast() && group.rounds().size() == 0) {
        // Like an outcome with no round, it waits for a forecast however long that takes.
        return;
      }
      if (released >= MOST_AT_ONCE) {
        bars.continueAt(now);
        return;
      }
      advance(next, now);
      if (replayedTo == Long.MIN_VALUE) {
        baskets.reportMissingLegs(first);
      }
      released += next.size();
    }
  }

  /** When some steps' grace ends; the least long if they need not wait for users' forecasts. */
  private long forecastsDue(List<Queued> next) {
    long due = Long.MIN_VALUE;
    if (pending.nextTime() > Math.max(group.counters().forecastClock(), replayedTo)) {
      for (Queued queued : next) {
        if (awaitsUsers(queued.series())) {
          due = Math.max(due, waits.bars().waitingSince(queued.since()) + grace(queued.series()));
        }
      }
    }
    return due;
  }

  private boolean awaitsUsers(String series) {
    PoolSettings settings = setup.settings().of(series);
    if (settings.get(MEMBERS).isEmpty()) {
      return hasNoBuiltIn(series);
    }
    List<String> users = new ArrayList<>(settings.get(MEMBERS));
    users.removeAll(new Forecasters(PriceSettings.of(settings), setup.windows().lengths()).names());
    users.removeAll(group.series(series).retired());
    return !users.isEmpty() || hasNoBuiltIn(series);
  }

  private boolean onlyUsersForecast() {
    return pending.series().stream().allMatch(this::hasNoBuiltIn);
  }

  private boolean hasNoBuiltIn(String series) {
    return setup.settings().of(series).get(FORECASTERS) == PriceSettings.BuiltIn.NONE;
  }

  private long grace(String series) {
    return setup.settings().of(series).get(GRACE).toMillis();
  }

  /** Outcomes come before the forecasts that are issued at their time, in all series. */
  private void advance(List<Queued> together, long now) {
    List<Taken> taken = new ArrayList<>(together.size());
    for (Queued queued : together) {
      BarStep step = queued.step();
      steps
          .attempt(
              queued.series(),
              parts -> {
                leave(queued, now);
                return parts.priceRounds().end(step, now);
              },
              (parts, failure) -> {
                leave(queued, now);
                parts.series().reject(step.tick(), failure);
              })
          .ifPresent(made -> taken.add(new Taken(step, made)));
    }
    outcomes.applyThrough(together.get(0).step().time(), now);
    for (Taken each : taken) {
      steps.run(
          each.step.tick(), parts -> parts.priceRounds().keep(each.made.feed(), each.step, now));
      for (RoundMaker.Begun round : each.made.begun()) {
        steps.run(each.step.tick(), parts -> parts.priceRounds().begin(round, now));
      }
    }
  }

  private void leave(Queued queued, long now) {
    if (BasketSteps.isDerived(queued)) {
      baskets.keep(queued.step(), now);
    } else {
      pending.remove(queued);
    }
  }
}
