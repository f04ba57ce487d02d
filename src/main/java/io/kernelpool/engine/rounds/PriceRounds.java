package io.kernelpool.engine.rounds;

import static java.util.Objects.requireNonNullElse;

import io.kernelpool.core.text.Times;
import io.kernelpool.engine.alerts.FeedAlerts;
import io.kernelpool.engine.series.Series;
import io.kernelpool.engine.state.open.OpenRound;
import io.kernelpool.price.calendar.Announcements;
import io.kernelpool.price.feed.BarStep;
import io.kernelpool.price.feed.Feed;
import io.kernelpool.price.feed.LatestTick;
import io.kernelpool.price.feed.RoundMaker;
import io.kernelpool.price.feed.Stillness;
import java.time.Instant;

/** Ends, drops and begins a series' rounds as its bars close. */
public record PriceRounds(
    Series series,
    BarTargets targets,
    ForecastIntake intake,
    WaitingRoom outcomes,
    Publisher publisher,
    FeedAlerts alerts) {
  /**
   * Works a step out, drops the rounds that it passes, and has its outcomes wait to be applied. The
   * feed stays as it was but for its stillness, since the rounds that are ending still need their
   * starting rates.
   */
  public RoundMaker.Made end(BarStep step, long now) {
    Feed before = requireNonNullElse(targets.feed(), Feed.NEW);
    RoundMaker.Made made = RoundMaker.step(before, step, series.prices(), series.forecasters());
    alerts.judge(before, made.feed(), step.time());
    checkCalendar(step, Double.isNaN(before.lastPrice()));
    series.state().feed().put(series.name(), before.with(made.feed().stillness()));
    made.dropped().forEach(round -> drop(keyOf(round)));
    if (series.prices().calendar() != null) {
      long start = step.bar().start();
      for (OpenRound.Key key :
          series.rounds().keysBefore(series.name(), Times.target(Instant.ofEpochMilli(start)))) {
        if (targets.isBarBefore(key, start)) {
          drop(key);
        }
      }
    }
    for (RoundMaker.Ended ended : made.ended()) {
      if (!series.rounds().keysFor(ended.outcome()).isEmpty()) {
        outcomes.hold(ended.outcome(), now);
      }
    }
    return made;
  }

  private void checkCalendar(BarStep step, boolean first) {
    Announcements announcements = series.prices().announcements();
    if (series.prices().calendar() == null && !announcements.isEmpty()) {
      series
          .setup()
          .caution(
              "the calendar widens no forecast of a series that has no bar, since the next price's"
                  + " time is unknown");
    } else if (first
        && !announcements.isEmpty()
        && announcements.between(series.name(), Long.MIN_VALUE, Long.MAX_VALUE).isEmpty()) {
      series.setup().caution("no row of the calendar has a series that matches " + series.name());
    } else if (announcements.hasRunOut(step.bar().start())) {
      series.setup().caution(announcements.warning());
    }
  }

  /** Its last revision is brought up to date first, so that it is the same on any interleaving. */
  private void drop(OpenRound.Key key) {
    OpenRound round = series.rounds().get(key);
    if (round != null) {
      publisher.publishIfChanged(round);
      series.rounds().put(series.discard(series.rounds().require(key), round.entries()));
    }
  }

  public void keep(Feed feed, BarStep step, long now) {
    series.state().feed().put(series.name(), feed);
    series
        .waits()
        .bars()
        .staleAt(
            series.name(), FeedAlerts.dueAt(feed.stillness(), step.time(), now, series.prices()));
  }

  /**
   * The wall clock has passed the feed's deadline. A price that has yet to reach the feed will
   * decide.
   */
  public void noteSilence() {
    Feed feed = targets.feed();
    LatestTick latest = series.group().prices().latestTick(series.name());
    if (feed != null
        && latest != null
        && latest.last().price() == feed.lastPrice()
        && !feed.stillness().isStale()
        && feed.stillness().deadline(series.prices()) != Stillness.NEVER) {
      series.state().feed().put(series.name(), feed.with(alerts.raise(feed.stillness())));
    }
  }

  /** Adds the built-in members all at once. */
  public void begin(RoundMaker.Begun begun, long now) {
    intake.addBuiltIn(begun.forecasts(), now);
    OpenRound round = series.rounds().get(keyOf(begun.round()));
    if (round != null && begun.forecasts().isEmpty()) {
      // Users' members came first, so what was published has no rates.
      publisher.republish(round);
    } else if (round != null) {
      publisher.publishWhenComplete(round, now);
      outcomes.expire();
    }
  }

  private OpenRound.Key keyOf(Feed.Awaited round) {
    return new OpenRound.Key(series.name(), round.horizon(), round.target());
  }
}
