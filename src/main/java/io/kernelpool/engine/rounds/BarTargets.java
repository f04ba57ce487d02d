package io.kernelpool.engine.rounds;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.text.Times;
import io.kernelpool.engine.series.Series;
import io.kernelpool.engine.state.open.OpenRound;
import io.kernelpool.price.feed.Feed;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What a series' feed of prices says of its rounds' targets. It changes nothing. */
public record BarTargets(Series series) {
  /** The price that a round's return starts from; null unless prices have begun the round. */
  @Nullable Double startPrice(OpenRound.Key key) {
    Feed feed = feed();
    Feed.Awaited round = feed == null ? null : feed.awaited(key.horizon(), key.target());
    return round == null ? null : round.startPrice();
  }

  /** Whether a round is ending with a bar of frozen quotes, which says nothing of the market. */
  boolean endsFrozen(OpenRound.Key key) {
    Feed feed = feed();
    return feed != null
        && feed.stillness().isFrozen()
        && feed.awaited(key.horizon(), key.target()) != null;
  }

  /** Refuses a forecast for a bar that the prices have passed, though it had no round. */
  void checkNotPassed(Forecast forecast) {
    Feed feed = series.prices().calendar() == null ? null : feed();
    if (feed != null && isBarBefore(OpenRound.Key.of(forecast), feed.lastEnd())) {
      throw Reason.LATE.because("target", "its bar had already closed when the forecast arrived");
    }
  }

  boolean isBarBefore(OpenRound.Key key, long time) {
    Instant start = key.target().contains("-") ? Times.parse(key.target()) : null;
    return start != null
        && start.toEpochMilli() < time
        && series.prices().horizons().contains(key.horizon());
  }

  /** Asks the group first, which spares other series a read of the store. */
  @Nullable Feed feed() {
    boolean priced = series.group().prices().series().contains(series.name());
    return priced ? series.state().feed().get(series.name()) : null;
  }
}
