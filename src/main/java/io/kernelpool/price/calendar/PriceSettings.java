package io.kernelpool.price.calendar;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.setting.Setting;
import io.kernelpool.core.setting.SettingText;
import io.kernelpool.pool.round.PoolSettings;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How a series' prices become rounds.
 *
 * @param calendar null where each price is a bar
 * @param horizons in increasing order
 */
public record PriceSettings(
    ZoneId zone,
    @Nullable BarCalendar calendar,
    @Nullable WeeklyClosure closed,
    BuiltIn forecasters,
    List<Integer> horizons,
    boolean screens,
    Announcements announcements) {
  public static final Setting.Catalogue KEYS = new Setting.Catalogue();

  private static final int LONGEST_HORIZON = 1000;
  private static final int MOST_HORIZONS = 32;

  public static final Setting<Optional<Duration>> BAR =
      KEYS.declare(
              "bar",
              "TIME",
              "prices: a bar's length, from 1s to 1d. With none, each price is a bar.",
              text -> text.isNone() ? Optional.<Duration>empty() : Optional.of(text.duration()))
          .checkedBy(PriceSettings::barLength)
          .byDefault("none");
  public static final Setting<ZoneId> ZONE =
      KEYS.declare(
              "zone",
              "ZONE",
              "prices: the time zone of bars, of --closed and of files' times that name none.",
              text -> zoneNamed(text.text()))
          .byDefault(ZoneOffset.UTC, "UTC");
  public static final Setting<LocalTime> DAY_START =
      KEYS.declare(
              "dayStart",
              "HH:MM",
              "prices: when a day's first bar starts.",
              text -> BarCalendar.timeOfDay("dayStart", text.text()))
          .byDefault("00:00");
  public static final Setting<Optional<WeeklyClosure>> CLOSED =
      KEYS.declare(
              "closed",
              "SPAN",
              "prices: the weekly closure, as in 'Fri 17:00-Sun 17:00'.",
              PriceSettings::closure)
          .byDefault("never");
  public static final Setting<BuiltIn> FORECASTERS =
      KEYS.declare(
              "forecasters",
              "WHICH",
              "prices: the built-in members, windows, volatility, all or none.",
              text -> builtIn(text.text()))
          .byDefault("windows");
  public static final Setting<List<Integer>> HORIZONS =
      KEYS.declare(
              "horizons",
              "LIST",
              "prices: how many bars ahead to forecast.",
              text -> text.items().stream().map(SettingText::integer).toList())
          .checkedBy(PriceSettings::barsAhead)
          .byDefault("1");

  public static final Setting<Boolean> SCREEN =
      KEYS.declare(
              "screen",
              "BOOL",
              "prices: have a price that is far from the last wait for the next, and reject it"
                  + " unless that bears it out.",
              SettingText::truth)
          .byDefault("false");

  public static final Setting<Optional<String>> CALENDAR =
      KEYS.declare(
              "calendar",
              "FILE",
              "prices: a CSV file of scheduled announcements, with the columns at, name and"
                  + " optionally series.",
              text ->
                  text.isNone() || text.isEmpty()
                      ? Optional.<String>empty()
                      : Optional.of(text.text()))
          .byDefault("none");

  /** What the file of {@link #CALENDAR} holds. No user gives it: whoever reads the file does. */
  public static final Setting<Announcements> ANNOUNCEMENTS =
      new Setting.Catalogue()
          .declare("announcements", "", "", text -> Announcements.NONE)
          .byDefault("none");

  /** Which built-in members forecast. */
  public enum BuiltIn {
    WINDOWS,
    VOLATILITY,
    ALL,
    NONE;

    public boolean includes(BuiltIn kind) {
      return this == kind || this == ALL;
    }
  }

  public int longestHorizon() {
    return horizons.get(horizons.size() - 1);
  }

  /** Whether a price at this time counts. */
  public boolean isOpen(long time) {
    return closed == null || closed.openFrom(time, zone) == time;
  }

  /** A bar's length; 0 where each price is a bar. */
  public long barMillis() {
    return calendar == null ? 0 : calendar.length().toMillis();
  }

  /** When the market will have been open for so long since a time. */
  public long afterOpenTime(long from, long span) {
    long time = from;
    long left = span;
    while (closed != null) {
      time = closed.openFrom(time, zone);
      long stretch = closed.closesAfter(time, zone) - time;
      if (left <= stretch) {
        break;
      }
      time += stretch;
      left -= stretch;
    }
    return time + left;
  }

  /** For how long the market is open between two times. */
  public long openTimeBetween(long from, long to) {
    if (closed == null) {
      return to - from;
    }
    long open = 0;
    for (long time = closed.openFrom(from, zone); time < to; ) {
      long closes = closed.closesAfter(time, zone);
      open += Math.min(closes, to) - time;
      time = closes < to ? closed.openFrom(closes, zone) : to;
    }
    return open;
  }

  public static PriceSettings of(PoolSettings settings) {
    ZoneId zone = settings.get(ZONE);
    WeeklyClosure closed = settings.get(CLOSED).orElse(null);
    BarCalendar calendar =
        settings
            .get(BAR)
            .map(length -> new BarCalendar(length, zone, settings.get(DAY_START), closed))
            .orElse(null);
    return new PriceSettings(
        zone,
        calendar,
        closed,
        settings.get(FORECASTERS),
        settings.get(HORIZONS),
        settings.get(SCREEN),
        settings.get(ANNOUNCEMENTS));
  }

  private static Optional<Duration> barLength(String key, Optional<Duration> bar) {
    Duration length = bar.orElse(Duration.ofDays(1));
    if (length.compareTo(Duration.ofSeconds(1)) < 0 || length.compareTo(Duration.ofDays(1)) > 0) {
      throw Reason.INVALID.because(key, "must be from 1s to 1d");
    }
    return bar;
  }

  private static ZoneId zoneNamed(String name) {
    try {
      return ZoneId.of(
          ZoneId.getAvailableZoneIds().stream()
              .filter(name::equalsIgnoreCase)
              .findFirst()
              .orElse(name));
    } catch (DateTimeException unknown) {
      throw Reason.INVALID.because(
          "zone", "'" + name + "' is not a time zone such as America/New_York, UTC or +02:00");
    }
  }

  private static Optional<WeeklyClosure> closure(SettingText text) {
    return text.isNone() || text.keyword().equals("never")
        ? Optional.empty()
        : Optional.of(WeeklyClosure.parse(text.text()));
  }

  private static BuiltIn builtIn(String name) {
    return Arrays.stream(BuiltIn.values())
        .filter(kind -> kind.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                Reason.INVALID.because(
                    "forecasters", "'" + name + "' is not one of windows, volatility, all, none"));
  }

  private static List<Integer> barsAhead(String key, List<Integer> given) {
    List<Integer> horizons = given.stream().distinct().sorted().toList();
    if (horizons.isEmpty()
        || horizons.size() > MOST_HORIZONS
        || !horizons.stream().allMatch(ahead -> ahead >= 1 && ahead <= LONGEST_HORIZON)) {
      throw Reason.INVALID.because(
          key, "needs up to " + MOST_HORIZONS + " numbers from 1 to " + LONGEST_HORIZON);
    }
    return horizons;
  }
}
