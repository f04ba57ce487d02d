package io.kernelpool.core.input;

import static java.util.Objects.requireNonNull;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.text.Times;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A price at a time.
 *
 * @param quote what the price is the middle of, if that is known
 * @param extremes of the prices that it stands for, itself included; null if it stands alone
 * @param afterGap whether the return from the previous price is to be dropped
 * @param timesAhead in a recording with no bars, the times of the next prices up to the longest
 *     horizon, as far as it goes; otherwise null. It is never stored or sent.
 */
public record Tick(
    String series,
    long time,
    double price,
    @Nullable Quote quote,
    @Nullable Extremes extremes,
    boolean afterGap,
    Origin origin,
    @Nullable List<Long> timesAhead)
    implements Input {
  public Tick {
    Limits.name("series", series);
    Times.checked("at", time);
    requirePositive("rate", price);
    // Vendors' closes often lie just outside their bars.
    boolean alone = extremes == null || (extremes.high() == price && extremes.low() == price);
    extremes = alone ? null : requireNonNull(extremes).and(Extremes.of(price));
  }

  public Tick(String series, long time, double price, boolean afterGap, Origin origin) {
    this(series, time, price, null, null, afterGap, origin, null);
  }

  /** The price at the middle of a quote. */
  public static Tick ofQuote(String series, long time, Quote quote, Origin origin) {
    return new Tick(series, time, quote.middle(), quote, null, false, origin, null);
  }

  static void requirePositive(String field, double price) {
    if (!(price > 0 && Double.isFinite(price))) {
      throw Reason.INVALID.because(field, "must be a positive number, not " + price);
    }
  }

  /** Whether it adds nothing to another of its series, wherever it came from. */
  public boolean repeats(Tick other) {
    return time == other.time
        && price == other.price
        && series.equals(other.series)
        && (extremes == null || other.reach().and(extremes).equals(other.reach()));
  }

  /** Its extremes, or else its price as both. */
  public Extremes reach() {
    return extremes == null ? Extremes.of(price) : extremes;
  }

  /** Standing for some more prices. */
  public Tick reaching(@Nullable Extremes more) {
    return more == null
        ? this
        : new Tick(series, time, price, quote, reach().and(more), afterGap, origin, timesAhead);
  }

  public Tick followingGap() {
    return new Tick(series, time, price, quote, extremes, true, origin, timesAhead);
  }

  public Tick knowing(List<Long> times) {
    return new Tick(series, time, price, quote, extremes, afterGap, origin, times);
  }
}
