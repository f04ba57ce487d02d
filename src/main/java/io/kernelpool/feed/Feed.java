package io.kernelpool.feed;

import io.kernelpool.forecaster.Forecasters;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a series' closed bars have left behind. {@link RoundMaker} moves it on.
 *
 * @param barMillis the length of the bars that it learned from; 0 where each price is a bar
 * @param position the next bar's place among the series' bars, empty ones included
 * @param lastEnd when the last bar with a price ended
 * @param lastRate what that bar closed at; NaN before the first
 * @param awaited the rounds whose target is still to come
 * @param learned the built-in members, as {@link Forecasters} saves them
 */
public record Feed(
    long barMillis,
    long position,
    long lastEnd,
    double lastRate,
    List<Awaited> awaited,
    byte[] learned) {
  public static final Feed NEW = ofReturns(Long.MIN_VALUE, Double.NaN, new double[0], null);

  /**
   * A round that has begun.
   *
   * @param position its target's place among the bars
   * @param startRate the rate that its return starts from
   * @param change its return so far
   * @param forecast whether a built-in member has forecast it
   */
  public record Awaited(
      int horizon,
      String target,
      long position,
      double startRate,
      double change,
      boolean forecast) {
    Awaited plus(double more) {
      return new Awaited(horizon, target, position, startRate, change + more, forecast);
    }
  }

  /** A feed with no bars and one horizon, from all that format version 1 kept of it. */
  public static Feed ofReturns(
      long lastTime, double lastRate, double[] returns, @Nullable String openTarget) {
    List<Awaited> awaited =
        openTarget == null ? List.of() : List.of(new Awaited(1, openTarget, 0, lastRate, 0, true));
    return new Feed(0, 0, lastTime, lastRate, awaited, Forecasters.savedFrom(returns));
  }

  /** The round with this horizon and target, if it has begun and not ended. */
  public @Nullable Awaited awaited(int horizon, String target) {
    for (Awaited round : awaited) {
      if (round.horizon == horizon && round.target.equals(target)) {
        return round;
      }
    }
    return null;
  }

  public int heapBytes() {
    return 100 + 120 * awaited.size() + learned.length;
  }
}
