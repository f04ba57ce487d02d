package io.kernelpool.price.calendar;

import io.kernelpool.core.error.Reason;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.temporal.TemporalAdjusters;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The part of each week in which a market is closed, by the local clock. */
public record WeeklyClosure(
    DayOfWeek fromDay, LocalTime from, DayOfWeek untilDay, LocalTime until) {
  private static final Pattern FORM =
      Pattern.compile("([A-Za-z]{3,})\\s+([\\d:]+)\\s*[-–]\\s*([A-Za-z]{3,})\\s+([\\d:]+)");

  public WeeklyClosure {
    if (fromDay == untilDay && from.equals(until)) {
      throw Reason.INVALID.because("closed", "must not end when it starts");
    }
  }

  /** Reads text such as {@code Fri 17:00-Sun 17:00}. */
  public static WeeklyClosure parse(String text) {
    Matcher parts = FORM.matcher(text.strip());
    if (!parts.matches()) {
      throw Reason.INVALID.because(
          "closed",
          "must be two days with times, such as 'Fri 17:00-Sun 17:00', not '" + text + "'");
    }
    return new WeeklyClosure(
        day(parts.group(1)),
        BarCalendar.timeOfDay("closed", parts.group(2)),
        day(parts.group(3)),
        BarCalendar.timeOfDay("closed", parts.group(4)));
  }

  private static DayOfWeek day(String name) {
    return Arrays.stream(DayOfWeek.values())
        .filter(day -> day.name().startsWith(name.toUpperCase(Locale.ROOT)))
        .findFirst()
        .orElseThrow(
            () -> Reason.INVALID.because("closed", "'" + name + "' is not a day of the week"));
  }

  /** The first moment, from {@code time} on, at which the market is open. */
  long openFrom(long time, ZoneId zone) {
    LocalDate first =
        LocalDate.ofInstant(Instant.ofEpochMilli(time), zone)
            .with(TemporalAdjusters.previousOrSame(fromDay));
    if (time < BarCalendar.millis(first.atTime(from), zone)) {
      first = first.minusWeeks(1);
    }
    LocalDate last =
        first.with(
            until.isAfter(from)
                ? TemporalAdjusters.nextOrSame(untilDay)
                : TemporalAdjusters.next(untilDay));
    return Math.max(time, BarCalendar.millis(last.atTime(until), zone));
  }

  /** When the next closure begins, after a time. */
  long closesAfter(long time, ZoneId zone) {
    LocalDate day =
        LocalDate.ofInstant(Instant.ofEpochMilli(time), zone)
            .with(TemporalAdjusters.nextOrSame(fromDay));
    long closes = BarCalendar.millis(day.atTime(from), zone);
    return closes > time ? closes : BarCalendar.millis(day.plusWeeks(1).atTime(from), zone);
  }
}
