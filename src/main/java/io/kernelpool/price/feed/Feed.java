package io.kernelpool.price.feed;

import io.kernelpool.price.forecaster.PriceMemory;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a series' closed bars have left behind. {@link RoundMaker} moves it on.
 *
 * @param barMillis the length of the bars that it learned from; 0 where each price is a bar
 * @param position the next bar's place among the series' bars, empty ones included
 * @param lastEnd when the last bar with a price ended
 * @param lastPrice what that bar closed at; NaN before the first
 * @param awaited the rounds whose target is still to come
 */
public record Feed(
    long barMillis,
    long position,
    long lastEnd,
    double lastPrice,
    List<Awaited> awaited,
    PriceMemory learned,
    Stillness stillness) {
  public static final Feed NEW =
      new Feed(0, 0, Long.MIN_VALUE, Double.NaN, List.of(), PriceMemory.NONE, Stillness.NEW);

  /**
   * A round that has begun.
   *
   * @param position its target's place among the bars
   * @param startPrice the price that its return starts from
   * @param change its return so far
   * @param forecast whether a built-in member has forecast it
   */
  public record Awaited(
      int horizon,
      String target,
      long position,
      double startPrice,
      double change,
      boolean forecast) {
    Awaited plus(double more) {
      return new Awaited(horizon, target, position, startPrice, change + more, forecast);
    }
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

  public Feed with(Stillness next) {
    return new Feed(barMillis, position, lastEnd, lastPrice, awaited, learned, next);
  }

  public int heapBytes() {
    return 1600 + 120 * awaited.size() + learned.heapBytes();
  }
}
