package io.kernelpool.files.time;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAdjusters;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The steps of a series' targets: months, a fixed length, or trading days and hours. */
public sealed interface Cadence {
  long HOUR = 3_600_000;
  long DAY = 24 * HOUR;

  /** How many steps fall after {@code from}, up to and including {@code to}. */
  int steps(long from, long to);

  /** The time that many steps after {@code from}. */
  long plus(long from, int steps);

  /** Both arrays are sorted and have no repeats. */
  static Cadence of(long[] targets, long[] issues) {
    long[] all = union(targets, issues);
    long[] paced = targets.length > 1 ? targets : all;
    long gap = evenly(targets, issues).step;
    long days = Math.round((double) gap / DAY);
    // A change of clocks makes a day an hour longer or shorter.
    boolean wholeDays = days > 0 && Math.abs(gap - days * DAY) <= HOUR;
    if (wholeDays && days >= 28) {
      Cadence monthly = Monthly.of(paced, days);
      if (monthly != null) {
        return monthly;
      }
    }
    Fixed fixed = wholeDays ? new Fixed(days * DAY, HOUR) : new Fixed(gap, 0);
    return fixed.step <= DAY && Trading.fits(targets, all, fixed.step)
        ? Trading.of(targets, issues, fixed)
        : fixed;
  }

  /** As {@link #of}, for steps that know no calendar. A lone target goes by its issue times. */
  static Fixed evenly(long[] targets, long[] issues) {
    long[] paced = targets.length > 1 ? targets : union(targets, issues);
    long[] gaps =
        IntStream.range(1, paced.length).mapToLong(i -> paced[i] - paced[i - 1]).sorted().toArray();
    // Not the very smallest, which one stray row could set.
    return new Fixed(gaps.length == 0 ? DAY : gaps[(gaps.length - 1) / 10], 0);
  }

  /** Each time that the table has is a step, however far it is from the one before. */
  static Cadence byRank(long[] targets, long[] issues) {
    return new Trading(union(targets, issues), new Fixed(1, 0));
  }

  private static long[] union(long[] some, long[] more) {
    return LongStream.concat(Arrays.stream(some), Arrays.stream(more))
        .sorted()
        .distinct()
        .toArray();
  }

  /** The nearest midnight's date, which is the date meant by a local midnight written in UTC. */
  private static LocalDate dayOf(long time) {
    return LocalDate.ofEpochDay(Math.floorDiv(time + DAY / 2, DAY));
  }

  /** Steps of one length, which may be off by {@code slack}. */
  record Fixed(long step, long slack) implements Cadence {
    @Override
    public int steps(long from, long to) {
      int steps = (int) Math.ceil((double) (to - from - slack) / step);
      return to > from ? Math.max(1, steps) : steps;
    }

    @Override
    public long plus(long from, int steps) {
      return from + steps * step;
    }
  }

  /** Steps of whole months, on one day of the month or on its last. */
  record Monthly(int months, boolean atEnd) implements Cadence {
    private static final double MEAN_DAYS = 30.436875;

    static @Nullable Cadence of(long[] times, long days) {
      int months = (int) Math.round(days / MEAN_DAYS);
      List<LocalDate> dates = Arrays.stream(times).mapToObj(Cadence::dayOf).toList();
      if (dates.stream().allMatch(date -> date.getDayOfMonth() == date.lengthOfMonth())) {
        return new Monthly(months, true);
      }
      if (dates.stream().map(LocalDate::getDayOfMonth).distinct().count() == 1) {
        return new Monthly(months, false);
      }
      // The first or last working day of each month.
      boolean nearEnds =
          dates.stream().allMatch(date -> date.getDayOfMonth() <= 4)
              || dates.stream().allMatch(date -> date.getDayOfMonth() > date.lengthOfMonth() - 4);
      return nearEnds ? new Fixed(Math.round(months * MEAN_DAYS * DAY), 6 * DAY) : null;
    }

    @Override
    public int steps(long from, long to) {
      int steps = (int) Math.floor((to - from) / (months * MEAN_DAYS * DAY)) - 1;
      while (plus(to, -steps) > from + HOUR) {
        steps++;
      }
      return to > from ? Math.max(1, steps) : steps;
    }

    @Override
    public long plus(long from, int steps) {
      LocalDate date = dayOf(from);
      LocalDate moved = date.plusMonths((long) months * steps);
      boolean last = atEnd && date.getDayOfMonth() == date.lengthOfMonth();
      return from
          + ChronoUnit.DAYS.between(date, last ? YearMonth.from(moved).atEndOfMonth() : moved)
              * DAY;
    }
  }

  /**
   * A calendar that skips weekends. Its {@code open} times are those that the table has, so it
   * skips holidays and nights too; if it has too few days for that, every weekday counts.
   */
  record Trading(long[] open, Fixed pace) implements Cadence {
    private static final double DENSE = 0.8;

    /** Whether a Saturday passes, and no target is on one. */
    static boolean fits(long[] targets, long[] all, long step) {
      LocalDate first = dayOf(all[0]);
      return !first
              .with(TemporalAdjusters.next(DayOfWeek.SATURDAY))
              .isAfter(dayOf(all[all.length - 1]).minusDays(1))
          && Arrays.stream(targets).noneMatch(time -> weekday(time, step) == DayOfWeek.SATURDAY);
    }

    /** Within a day, a session's last hours may run past midnight in UTC. */
    private static DayOfWeek weekday(long time, long step) {
      return dayOf(step == DAY ? time : time - DAY / 2 - 4 * HOUR).getDayOfWeek();
    }

    static Cadence of(long[] targets, long[] issues, Fixed pace) {
      long[] inStep =
          Arrays.stream(issues)
              .filter(
                  time ->
                      Math.floorMod(time - targets[0] + pace.slack, pace.step) <= 2 * pace.slack)
              .filter(time -> pace.step < DAY || isWeekday(dayOf(time)))
              .toArray();
      long[] open = union(targets, inStep);
      boolean sparse =
          pace.step == DAY
              && open.length < DENSE * (1 + weekdays(open[0], open[open.length - 1]))
              && !comeInRuns(targets, issues);
      // Counting weekdays would make one step of a Sunday and its Monday.
      boolean sundays =
          Arrays.stream(targets).anyMatch(time -> dayOf(time).getDayOfWeek() == DayOfWeek.SUNDAY);
      return sparse && sundays ? pace : new Trading(sparse ? new long[0] : open, pace);
    }

    /**
     * Whether most issues are followed by every weekday for a while, so that a missing one is a
     * holiday.
     */
    private static boolean comeInRuns(long[] targets, long[] issues) {
      int whole = 0;
      for (int issue = 0, next = 0; issue < issues.length; issue++) {
        int run = 0;
        for (;
            next < targets.length
                && (issue + 1 == issues.length || targets[next] <= issues[issue + 1]);
            next++) {
          run += targets[next] > issues[issue] ? 1 : 0;
        }
        whole += run > 1 && run == weekdays(issues[issue], targets[next - 1]) ? 1 : 0;
      }
      return 2 * whole > issues.length;
    }

    private static boolean isWeekday(LocalDate date) {
      return date.getDayOfWeek().compareTo(DayOfWeek.SATURDAY) < 0;
    }

    private static int weekdays(long from, long to) {
      long offset = to - dayOf(to).toEpochDay() * DAY;
      LocalDate first = LocalDate.ofEpochDay(Math.floorDiv(from - offset + HOUR, DAY) + 1);
      LocalDate end = dayOf(to).plusDays(1);
      return first.isAfter(end)
          ? 0
          : (int) first.datesUntil(end).filter(Trading::isWeekday).count();
    }

    @Override
    public int steps(long from, long to) {
      if (to <= from) {
        return pace.steps(from, to);
      }
      if (pace.step == DAY && (open.length == 0 || from < open[0] - DAY)) {
        return Math.max(1, weekdays(from, to));
      }
      return upTo(to) - upTo(from);
    }

    private int upTo(long time) {
      int at = Arrays.binarySearch(open, time);
      return at >= 0 ? at + 1 : -at - 1;
    }

    @Override
    public long plus(long from, int steps) {
      int index = upTo(from) + steps - 1;
      if (steps > 0 && index < open.length && from >= open[0]) {
        return open[index];
      }
      long time = from;
      for (int left = steps; left > 0; left -= isWeekday(dayOf(time)) ? 1 : 0) {
        time += pace.step;
      }
      return time;
    }
  }
}
