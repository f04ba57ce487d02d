package io.kernelpool.feed;

import io.kernelpool.bytes.Codec;
import io.kernelpool.distribution.Reason;
import io.kernelpool.distribution.Value;
import io.kernelpool.event.Outcome;
import io.kernelpool.event.Reading;
import io.kernelpool.event.Rejected;
import io.kernelpool.event.Tick;
import io.kernelpool.event.Times;
import java.time.Instant;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One series of a live price feed. Its forecasts can't know the next tick's time, so their target
 * is {@code after:} and the time of the tick that they follow.
 *
 * @param returns the latest, oldest first
 * @param openTarget the target of the forecasts that await the next return
 */
public record Feed(long lastTime, double lastRate, double[] returns, @Nullable String openTarget) {
  public static final Codec<Feed> CODEC =
      new Codec<>(
          (out, feed) ->
              out.putLong(feed.lastTime)
                  .putDouble(feed.lastRate)
                  .putDoubles(feed.returns)
                  .putNullable(Codec.TEXT, feed.openTarget),
          in ->
              new Feed(in.getLong(), in.getDouble(), in.getDoubles(), in.getNullable(Codec.TEXT)));

  /** A rough size, for a cache's budget. */
  public int heapBytes() {
    return 100 + Double.BYTES * returns.length;
  }

  public static Feed startingAt(Tick tick) {
    return new Feed(tick.time(), tick.rate(), new double[0], null);
  }

  /** The state after a tick, whose events, or rejection, go to {@code out}. */
  public Feed after(Tick tick, Windows windows, Consumer<Reading> out) {
    if (tick.time() <= lastTime) {
      if (tick.time() < lastTime || tick.rate() != lastRate) {
        out.accept(
            Rejected.of(
                tick,
                Reason.LATE.because(
                    "at", "is not after the series' last price, at " + Times.format(lastTime))));
      }
      return this;
    }
    if (tick.afterGap()) {
      return new Feed(tick.time(), tick.rate(), returns, openTarget);
    }
    double change = Windows.logReturn(lastRate, tick.rate());
    if (openTarget != null) {
      out.accept(
          new Outcome(
              tick.series(),
              openTarget,
              null,
              tick.time(),
              new Value.Scalar(change),
              tick.origin()));
    }
    double[] next =
        Arrays.copyOfRange(
            returns, Math.max(0, returns.length + 1 - windows.longest()), returns.length + 1);
    next[next.length - 1] = change;
    if (next.length < windows.longest()) {
      return new Feed(tick.time(), tick.rate(), next, null);
    }
    String target = "after:" + Times.target(Instant.ofEpochMilli(tick.time()));
    windows.forecasts(next, next.length, tick, target).forEach(out);
    return new Feed(tick.time(), tick.rate(), next, target);
  }
}
