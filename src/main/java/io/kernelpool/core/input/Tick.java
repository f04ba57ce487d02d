package io.kernelpool.core.input;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.text.Times;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A price at a time.
 *
 * @param quote what the price is the middle of, if that is known
 * @param afterGap whether the return from the previous price is to be dropped
 * @param timesAhead in a recording with no bars, the times of the prices at the series' horizons,
 *     as far as it goes; otherwise null. It is never stored or sent.
 */
public record Tick(
    String series,
    long time,
    double price,
    @Nullable Quote quote,
    boolean afterGap,
    Origin origin,
    @Nullable List<Long> timesAhead)
    implements Input {
  public Tick {
    Limits.name("series", series);
    Times.checked("at", time);
    requirePositive("rate", price);
  }

  public Tick(String series, long time, double price, boolean afterGap, Origin origin) {
    this(series, time, price, null, afterGap, origin, null);
  }

  /** The price at the middle of a quote. */
  public static Tick ofQuote(String series, long time, Quote quote, Origin origin) {
    return new Tick(series, time, quote.middle(), quote, false, origin, null);
  }

  static void requirePositive(String field, double price) {
    if (!(price > 0 && Double.isFinite(price))) {
      throw Reason.INVALID.because(field, "must be a positive number, not " + price);
    }
  }

  /** Whether another has the same series, time and price, wherever it came from. */
  public boolean repeats(Tick other) {
    return time == other.time && price == other.price && series.equals(other.series);
  }

  public Tick followingGap() {
    return new Tick(series, time, price, quote, true, origin, timesAhead);
  }

  public Tick knowing(List<Long> times) {
    return new Tick(series, time, price, quote, afterGap, origin, times);
  }
}
