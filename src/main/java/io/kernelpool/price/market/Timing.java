package io.kernelpool.price.market;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.price.calendar.Bar;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;

/**
 * Where a return falls in the week, and what is announced during it.
 *
 * @param hourOfWeek from 0, at midnight before Monday by the local clock
 * @param minute of the hour, in which a bar of under an hour starts; otherwise {@link #NO_MINUTE}
 * @param gap how many bars' time without a price it bridges
 * @param length in hours
 * @param announced the names in the calendar
 */
public record Timing(int hourOfWeek, int minute, long gap, double length, List<String> announced) {
  static final int NO_MINUTE = -1;

  static final Codec<Timing> CODEC =
      new Codec<>(
          (out, each) ->
              out.putInt(each.hourOfWeek)
                  .putInt(each.minute)
                  .putLong(each.gap)
                  .putDouble(each.length)
                  .putList(Codec.TEXT, each.announced),
          in ->
              new Timing(
                  in.getInt(), in.getInt(), in.getLong(), in.getDouble(), in.getList(Codec.TEXT)));

  private static final double HOUR_MILLIS = (double) Duration.ofHours(1).toMillis();

  /** With nothing that sets it apart from its hour. */
  public Timing(int hourOfWeek, long gap, double length) {
    this(hourOfWeek, NO_MINUTE, gap, length, List.of());
  }

  /** The timing of a return from one price to the next, where each is a bar. */
  public static Timing between(long start, long end, ZoneId zone) {
    return new Timing(hourOfWeek(start, zone), 0, (end - start) / HOUR_MILLIS);
  }

  /** The timing of a bar's return, after a gap of so many bars. */
  public static Timing of(Bar bar, long gap, ZoneId zone, List<String> announced) {
    ZonedDateTime local = Instant.ofEpochMilli(bar.start()).atZone(zone);
    double length = (bar.end() - bar.start()) / HOUR_MILLIS;
    return new Timing(
        hourOfWeek(local), length < 1 ? local.getMinute() : NO_MINUTE, gap, length, announced);
  }

  public static int hourOfWeek(long time, ZoneId zone) {
    return hourOfWeek(Instant.ofEpochMilli(time).atZone(zone));
  }

  private static int hourOfWeek(ZonedDateTime local) {
    return 24 * (local.getDayOfWeek().getValue() - 1) + local.getHour();
  }

  int hourOfDay() {
    return hourOfWeek % 24;
  }

  /** How much of an hour it takes, at most 1. */
  double hours() {
    return Math.min(1, length);
  }
}
