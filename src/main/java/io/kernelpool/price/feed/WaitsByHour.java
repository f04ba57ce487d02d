package io.kernelpool.price.feed;

import io.kernelpool.core.math.Vectors;

/**
 * The longest wait for a change of rate that began in each hour of the week, when it last came
 * round.
 *
 * @param waits 0 where none is known
 * @param running the hour in which the last wait began, whose entry is still last week's
 * @param longest of that hour so far
 */
public record WaitsByHour(double[] waits, int running, double longest) {
  private static final int HOURS = 7 * 24;

  static final WaitsByHour NEW = new WaitsByHour(new double[HOURS], 0, 0);

  /**
   * The longest that is usual at an hour. A daily or weekly break is usual once it has been seen.
   */
  double usualAt(int hour) {
    double yesterday = around(hour - 24);
    double dayBefore = around(hour - 48);
    // An outage is on one day alone.
    double daily =
        yesterday > 0 && dayBefore > 0
            ? Math.min(yesterday, dayBefore)
            : Math.max(yesterday, dayBefore);
    return Math.max(daily, Math.max(at(hour), at(hour + 1)));
  }

  /** The hours beside it count too, since the last price before a break may fall on either side. */
  private double around(int hour) {
    return Math.max(at(hour), Math.max(at(hour - 1), at(hour + 1)));
  }

  private double at(int hour) {
    return waits[Math.floorMod(hour, HOURS)];
  }

  WaitsByHour after(int hour, double wait) {
    return hour == running
        ? new WaitsByHour(waits, running, Math.max(longest, wait))
        : new WaitsByHour(Vectors.replacing(waits, running, longest), hour, wait);
  }
}
