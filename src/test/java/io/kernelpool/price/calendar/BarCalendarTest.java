package io.kernelpool.price.calendar;

import static io.kernelpool.price.calendar.PriceSettings.BAR;
import static io.kernelpool.price.calendar.PriceSettings.CLOSED;
import static io.kernelpool.price.calendar.PriceSettings.DAY_START;
import static io.kernelpool.price.calendar.PriceSettings.ZONE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kernelpool.pool.round.PoolSettings;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BarCalendarTest {
  private static final String WEEKEND = "Fri 17:00-Sun 17:00";

  private static BarCalendar newYork(String length, String dayStart, String closed) {
    return PriceSettings.of(
            PoolSettings.builder()
                .set(BAR, Optional.of(Duration.parse(length)))
                .parse(ZONE, "America/New_York")
                .parse(DAY_START, dayStart)
                .parse(CLOSED, closed)
                .build())
        .calendar();
  }

  private static long time(String iso) {
    return Instant.parse(iso + ":00Z").toEpochMilli();
  }

  /** New York's clocks went forward on 2025-03-09 at 07:00 UTC, and back on 2025-11-02 at 06:00. */
  @ParameterizedTest
  @CsvSource({
    "P1D, 17:00, 2025-03-09T12:00, 2025-03-08T22:00, 2025-03-09T21:00",
    "P1D, 17:00, 2025-11-02T12:00, 2025-11-01T21:00, 2025-11-02T22:00",
    "P1D, 17:00, 2025-11-02T22:00, 2025-11-02T22:00, 2025-11-03T22:00",
    "P1D, 02:30, 2025-03-09T07:10, 2025-03-08T07:30, 2025-03-09T07:30",
    "PT4H, 17:00, 2025-03-09T07:00, 2025-03-09T06:00, 2025-03-09T09:00",
    "PT4H, 17:00, 2025-11-02T09:59, 2025-11-02T05:00, 2025-11-02T10:00",
    "PT1H, 00:00, 2025-03-09T06:59, 2025-03-09T06:00, 2025-03-09T07:00",
    "PT1H, 00:00, 2025-11-02T05:30, 2025-11-02T05:00, 2025-11-02T06:00",
    "PT1H, 00:00, 2025-11-02T06:30, 2025-11-02T06:00, 2025-11-02T07:00",
    "PT7H, 00:00, 2025-06-03T02:00, 2025-06-03T01:00, 2025-06-03T04:00"
  })
  void barsFollowTheLocalDayThroughBothChangesOfTheClocks(
      String length, String dayStart, String at, String start, String end) {
    assertThat(newYork(length, dayStart, "never").barFrom(time(at)))
        .isEqualTo(new Bar(time(start), time(end)));
  }

  @ParameterizedTest
  @CsvSource({
    "PT1H, 2025-10-24T20:59, 2025-10-24T20:00",
    "PT1H, 2025-10-24T21:00, 2025-10-26T21:00",
    "PT1H, 2025-03-07T22:00, 2025-03-09T21:00",
    "PT1H, 2025-10-31T21:00, 2025-11-02T22:00",
    "P1D, 2025-10-25T12:00, 2025-10-26T21:00"
  })
  void theWeekendHasNoBars(String length, String at, String start) {
    assertThat(newYork(length, "17:00", WEEKEND).barFrom(time(at)).start()).isEqualTo(time(start));
  }

  @Test
  void aBarThatIsPartlyOpenKeepsItsPlace() {
    assertThat(newYork("P1D", "00:00", WEEKEND).barFrom(time("2025-10-25T04:00")))
        .isEqualTo(new Bar(time("2025-10-26T04:00"), time("2025-10-27T04:00")));
  }

  @Test
  void aClosureMaySpanTheEndOfTheWeekOrNearlyAllOfIt() {
    assertThat(
            newYork("PT1H", "00:00", "saturday 0:00 - MON 9:00")
                .barFrom(time("2025-10-26T12:00"))
                .start())
        .isEqualTo(time("2025-10-27T13:00"));
    assertThat(
            newYork("PT1H", "00:00", "Fri 17:00-Fri 09:00")
                .barFrom(time("2025-10-24T21:00"))
                .start())
        .isEqualTo(time("2025-10-31T13:00"));
  }

  @Test
  void barsTileTimeInZonesWithOddChanges() {
    Random random = new Random(1);
    for (String zone :
        List.of("Australia/Lord_Howe", "America/Sao_Paulo", "Antarctica/Troll", "Pacific/Apia")) {
      for (int trial = 0; trial < 200; trial++) {
        BarCalendar calendar =
            new BarCalendar(
                Duration.ofMinutes(10 + random.nextInt(trial % 2 == 0 ? 150 : 1430)),
                ZoneId.of(zone),
                LocalTime.of(random.nextInt(24), 30 * random.nextInt(2)),
                null);
        Instant near =
            Instant.parse("2011-06-01T00:00:00Z").plus(Duration.ofDays(random.nextInt(400)));
        long change = calendar.zone().getRules().nextTransition(near).getInstant().toEpochMilli();
        long day = Duration.ofDays(1).toMillis();
        Stream.iterate(
                calendar.barFrom(change - day),
                bar -> bar.start() < change + day,
                bar -> calendar.barFrom(bar.end()))
            .forEach(
                bar -> {
                  assertThat(bar.end()).as("%s", calendar).isGreaterThan(bar.start());
                  assertThat(calendar.barFrom(bar.end() - 1)).as("%s", calendar).isEqualTo(bar);
                  assertThat(calendar.barFrom(bar.end()).start())
                      .as("%s", calendar)
                      .isEqualTo(bar.end());
                });
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "weekend, two days with times",
    "Fry 17:00-Sun 17:00, 'Fry'",
    "Fri 25:00-Sun 17:00, 25:00",
    "Fri 17:00-Fri 17:00, must not end when it starts"
  })
  void aBadClosureIsRefusedByName(String text, String cause) {
    assertThatThrownBy(() -> WeeklyClosure.parse(text))
        .hasMessageStartingWith("closed: ")
        .hasMessageContaining(cause);
  }
}
