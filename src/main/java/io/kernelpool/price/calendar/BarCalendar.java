package io.kernelpool.price.calendar;

import io.kernelpool.core.error.Reason;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.format.ResolverStyle;
import org.jspecify.annotations.Nullable;

/**
 * Cuts time into bars. They are counted from the start of each local day, and the day's last one
 * ends with it. Bars of up to an hour keep their length when the clocks change, so that day has
 * more or fewer of them. Longer ones follow the local clock, so one of them shrinks or grows.
 */
public record BarCalendar(
    Duration length, ZoneId zone, LocalTime dayStart, @Nullable WeeklyClosure closed) {
  private static final Duration HOUR = Duration.ofHours(1);
  private static final DateTimeFormatter TIME_OF_DAY =
      DateTimeFormatter.ofPattern("H:mm[:ss]").withResolverStyle(ResolverStyle.STRICT);

  /** Reads a time such as {@code 17:00}, as the value of a setting. */
  static LocalTime timeOfDay(String key, String text) {
    try {
      return LocalTime.parse(text, TIME_OF_DAY);
    } catch (DateTimeParseException problem) {
      throw Reason.INVALID.because(key, "'" + text + "' is not a time from 00:00 to 23:59");
    }
  }

  /** The bar that holds the first moment of trading from {@code time} on. */
  public Bar barFrom(long time) {
    long open = closed == null ? time : closed.openFrom(time, zone);
    LocalDateTime day = LocalDate.ofInstant(Instant.ofEpochMilli(open), zone).atTime(dayStart);
    while (open < millis(day, zone)) {
      day = day.minusDays(1);
    }
    while (open >= millis(day.plusDays(1), zone)) {
      day = day.plusDays(1);
    }
    Bar bar = length.compareTo(HOUR) <= 0 ? byElapsedTime(day, open) : byLocalClock(day, open);
    return new Bar(bar.start(), Math.min(bar.end(), millis(day.plusDays(1), zone)));
  }

  private Bar byElapsedTime(LocalDateTime day, long time) {
    long start = time - (time - millis(day, zone)) % length.toMillis();
    return new Bar(start, start + length.toMillis());
  }

  /** Looks at every edge of the day, since one in a skipped hour can move past the next. */
  private Bar byLocalClock(LocalDateTime day, long time) {
    long start = Long.MIN_VALUE;
    long end = Long.MAX_VALUE;
    for (LocalDateTime local = day; local.isBefore(day.plusDays(1)); local = local.plus(length)) {
      long edge = millis(local, zone);
      if (edge <= time) {
        start = Math.max(start, edge);
      } else {
        end = Math.min(end, edge);
      }
    }
    return new Bar(Math.max(start, millis(day, zone)), end);
  }

  /** A local time that happens twice is the first; one that is skipped moves on by the skip. */
  static long millis(LocalDateTime local, ZoneId zone) {
    return local.atZone(zone).toInstant().toEpochMilli();
  }
}
