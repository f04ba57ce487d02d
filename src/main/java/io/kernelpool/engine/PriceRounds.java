package io.kernelpool.engine;

import static java.util.Objects.requireNonNullElse;

import io.kernelpool.distribution.Reason;
import io.kernelpool.event.Forecast;
import io.kernelpool.event.Times;
import io.kernelpool.feed.BarStep;
import io.kernelpool.feed.Feed;
import io.kernelpool.feed.RoundMaker;
import io.kernelpool.market.PriceSettings;
import io.kernelpool.state.EventCodecs;
import io.kernelpool.state.OpenRound;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Ends, drops and begins a series' rounds as its bars close. */
record PriceRounds(Series series) {
  /**
   * Works a step out, drops the rounds that it passes, and has its outcomes wait to be applied. The
   * feed stays as it was, since the rounds that are ending still need their starting rates.
   */
  RoundMaker.Made end(BarStep step, long now) {
    RoundMaker.Made made =
        RoundMaker.step(
            requireNonNullElse(feed(), Feed.NEW), step, settings(), series.setup().windows());
    made.dropped().forEach(round -> drop(keyOf(round)));
    if (settings().calendar() != null) {
      long start = step.bar().start();
      for (OpenRound.Key key :
          series.rounds().keysBefore(series.name(), Times.target(Instant.ofEpochMilli(start)))) {
        if (isBarBefore(key, start)) {
          drop(key);
        }
      }
    }
    for (RoundMaker.Ended ended : made.ended()) {
      if (!series.rounds().keysFor(ended.outcome()).isEmpty()) {
        new Intake(series).hold(ended.outcome(), now);
      }
    }
    return made;
  }

  /** Its last revision is brought up to date first, so that it is the same on any interleaving. */
  private void drop(OpenRound.Key key) {
    OpenRound round = series.rounds().get(key);
    if (round != null) {
      new Publisher(series).publishIfChanged(round);
      series.rounds().put(series.discard(series.rounds().require(key), round.entries()));
    }
  }

  boolean keep(Feed feed) {
    series.state().feed().put(series.name(), feed);
    return true;
  }

  /** Adds the built-in members all at once, and returns whether the round has any forecast. */
  boolean begin(RoundMaker.Begun begun, long now) {
    Intake intake = new Intake(series);
    for (Forecast forecast : begun.forecasts()) {
      long fingerprint = EventCodecs.fingerprint(forecast);
      if (intake.admitBuiltIn(forecast, fingerprint, now)) {
        intake.addToRound(forecast, fingerprint, now);
      }
    }
    OpenRound round = series.rounds().get(keyOf(begun.round()));
    if (round != null && begun.forecasts().isEmpty()) {
      // Users' members came first, so what was published has no rates.
      new Publisher(series).republish(round);
    } else if (round != null) {
      new Publisher(series).publishWhenComplete(round, now);
      intake.expireOutcomes();
    }
    return round != null;
  }

  /** The rate that a round's return starts from; null unless prices have begun the round. */
  @Nullable Double startRate(OpenRound.Key key) {
    Feed feed = feed();
    Feed.Awaited round = feed == null ? null : feed.awaited(key.horizon(), key.target());
    return round == null ? null : round.startRate();
  }

  /** Refuses a forecast for a bar that the prices have passed, though it had no round. */
  void checkNotPassed(Forecast forecast) {
    Feed feed = settings().calendar() == null ? null : feed();
    if (feed != null && isBarBefore(OpenRound.Key.of(forecast), feed.lastEnd())) {
      throw Reason.LATE.because("target", "its bar had already closed when the forecast arrived");
    }
  }

  private boolean isBarBefore(OpenRound.Key key, long time) {
    Instant start = key.target().contains("-") ? Times.parse(key.target()) : null;
    return start != null
        && start.toEpochMilli() < time
        && settings().horizons().contains(key.horizon());
  }

  /** Asks the group first, which spares other series a read of the store. */
  private @Nullable Feed feed() {
    boolean priced = series.group().prices().series().contains(series.name());
    return priced ? series.state().feed().get(series.name()) : null;
  }

  private OpenRound.Key keyOf(Feed.Awaited round) {
    return new OpenRound.Key(series.name(), round.horizon(), round.target());
  }

  private PriceSettings settings() {
    return series.settings().prices();
  }
}
