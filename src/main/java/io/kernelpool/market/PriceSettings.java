package io.kernelpool.market;

import io.kernelpool.distribution.Reason;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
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
    List<Integer> horizons) {
  private static final int LONGEST_HORIZON = 1000;
  private static final int MOST_HORIZONS = 32;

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

  public static Builder builder() {
    return new Builder();
  }

  public int longestHorizon() {
    return horizons.get(horizons.size() - 1);
  }

  /** Whether a price at this time counts. */
  public boolean isOpen(long time) {
    return closed == null || closed.openFrom(time, zone) == time;
  }

  /** Starts from the defaults. Each method refuses a value that is out of range. */
  public static final class Builder {
    private @Nullable Duration bar;
    private ZoneId zone = ZoneOffset.UTC;
    private LocalTime dayStart = LocalTime.MIDNIGHT;
    private @Nullable WeeklyClosure closed;
    private BuiltIn forecasters = BuiltIn.WINDOWS;
    private List<Integer> horizons = List.of(1);

    private Builder() {}

    /** Null makes each price a bar. */
    public Builder bar(@Nullable Duration length) {
      if (length != null
          && (length.compareTo(Duration.ofSeconds(1)) < 0
              || length.compareTo(Duration.ofDays(1)) > 0)) {
        throw Reason.INVALID.because("bar", "must be from 1s to 1d");
      }
      bar = length;
      return this;
    }

    public Builder zone(String name) {
      try {
        zone =
            ZoneId.of(
                ZoneId.getAvailableZoneIds().stream()
                    .filter(name::equalsIgnoreCase)
                    .findFirst()
                    .orElse(name));
      } catch (DateTimeException unknown) {
        throw Reason.INVALID.because(
            "zone", "'" + name + "' is not a time zone such as America/New_York, UTC or +02:00");
      }
      return this;
    }

    public Builder dayStart(String time) {
      dayStart = BarCalendar.timeOfDay("dayStart", time);
      return this;
    }

    /** Text such as {@code Fri 17:00-Sun 17:00}, or {@code never}. */
    public Builder closed(String text) {
      closed = text.equalsIgnoreCase("never") ? null : WeeklyClosure.parse(text);
      return this;
    }

    public Builder forecasters(String name) {
      forecasters =
          Arrays.stream(BuiltIn.values())
              .filter(kind -> kind.name().equals(name.toUpperCase(Locale.ROOT)))
              .findFirst()
              .orElseThrow(
                  () ->
                      Reason.INVALID.because(
                          "forecasters",
                          "'" + name + "' is not one of windows, volatility, all, none"));
      return this;
    }

    public Builder horizons(List<Integer> bars) {
      horizons = bars.stream().distinct().sorted().toList();
      if (horizons.isEmpty()
          || horizons.size() > MOST_HORIZONS
          || !horizons.stream().allMatch(ahead -> ahead >= 1 && ahead <= LONGEST_HORIZON)) {
        throw Reason.INVALID.because(
            "horizons", "needs up to " + MOST_HORIZONS + " numbers from 1 to " + LONGEST_HORIZON);
      }
      return this;
    }

    public PriceSettings build() {
      BarCalendar calendar = bar == null ? null : new BarCalendar(bar, zone, dayStart, closed);
      return new PriceSettings(zone, calendar, closed, forecasters, horizons);
    }
  }
}
