package io.kernelpool.engine.rounds;

import static java.util.Objects.requireNonNullElse;

import io.kernelpool.core.text.Times;
import io.kernelpool.engine.series.Series;
import io.kernelpool.engine.state.open.OpenRound;
import io.kernelpool.price.feed.BarStep;
import io.kernelpool.price.feed.Feed;
import io.kernelpool.price.feed.RoundMaker;
import java.time.Instant;

/** Ends, drops and begins a series' rounds as its bars close. */
public record PriceRounds(
    Series series,
    BarTargets targets,
    ForecastIntake intake,
    WaitingRoom outcomes,
    Publisher publisher) {
  /**
   * Works a step out, drops the rounds that it passes, and has its outcomes wait to be applied. The
   * feed stays as it was, since the rounds that are ending still need their starting rates.
   */
  public RoundMaker.Made end(BarStep step, long now) {
    RoundMaker.Made made =
        RoundMaker.step(
            requireNonNullElse(targets.feed(), Feed.NEW),
            step,
            series.prices(),
            series.forecasters());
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

  /** Its last revision is brought up to date first, so that it is the same on any interleaving. */
  private void drop(OpenRound.Key key) {
    OpenRound round = series.rounds().get(key);
    if (round != null) {
      publisher.publishIfChanged(round);
      series.rounds().put(series.discard(series.rounds().require(key), round.entries()));
    }
  }

  public void keep(Feed feed) {
    series.state().feed().put(series.name(), feed);
  }

  /** Adds the built-in members all at once. */
  public void begin(RoundMaker.Begun begun, long now) {
    begun.forecasts().forEach(forecast -> intake.addBuiltIn(forecast, now));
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
