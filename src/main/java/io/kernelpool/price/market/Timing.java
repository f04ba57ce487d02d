package io.kernelpool.price.market;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;

/**
 * Where a return falls in the week.
 *
 * @param hourOfWeek from 0, at midnight before Monday by the local clock
 * @param gap how many bars' time without a price it bridges
 * @param hours how much of an hour it takes, at most 1
 */
public record Timing(int hourOfWeek, long gap, double hours) {
  private static final double HOUR_MILLIS = (double) Duration.ofHours(1).toMillis();

  /** The timing of a return from {@code start} to {@code end}, after a gap of so many bars. */
  public static Timing of(long start, long end, long gap, ZoneId zone) {
    return new Timing(hourOfWeek(start, zone), gap, Math.min(1, (end - start) / HOUR_MILLIS));
  }

  public static int hourOfWeek(long time, ZoneId zone) {
    ZonedDateTime local = Instant.ofEpochMilli(time).atZone(zone);
    return 24 * (local.getDayOfWeek().getValue() - 1) + local.getHour();
  }

  int hourOfDay() {
    return hourOfWeek % 24;
  }
}
