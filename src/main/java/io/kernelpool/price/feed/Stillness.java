package io.kernelpool.price.feed;

import io.kernelpool.core.math.FadingMean;
import io.kernelpool.price.calendar.PriceSettings;
import io.kernelpool.price.market.Timing;
import java.time.Duration;

/**
 * For how long a rate has not changed, and how long is usual. A <em>wait</em> is the time that the
 * market is open from one changed bar's end to the next's.
 *
 * @param changedAt the end of the last bar that changed the rate
 * @param unchanged how many bars with a price have come since
 * @param changes how many waits have ended, up to a limit
 * @param usualWait the longest of the recent waits
 * @param hours the longest waits at each hour of the week
 * @param unchangedShare of the recent bars
 * @param overdue whether a bar has passed the deadline, which unlike the wall clock may change a
 *     forecast
 * @param staleAt the horizon at which {@code feed-stale} is raised; 0 while it is not
 */
public record Stillness(
    long changedAt,
    long unchanged,
    int changes,
    double usualWait,
    WaitsByHour hours,
    FadingMean unchangedShare,
    boolean overdue,
    int staleAt) {

  public static final Stillness NEW =
      new Stillness(Long.MIN_VALUE, 0, 0, 0, WaitsByHour.NEW, FadingMean.NONE, false, 0);

  /** As a deadline: too little is known of the feed to have one. */
  public static final long NEVER = Long.MAX_VALUE;

  /** From trials: how many changes it takes to know what is usual. */
  private static final int FEWEST_CHANGES = 20;

  /** From trials: a wait is far longer than usual at this many times the usual longest. */
  private static final double FAR = 6;

  /** From trials: and at no fewer bars than this. */
  private static final int FEWEST_BARS = 15;

  /** From trials: the same where each price is a bar. */
  private static final long SHORTEST_MILLIS = Duration.ofMinutes(1).toMillis();

  /** From trials: what the usual longest wait keeps at each change. */
  private static final double KEEP = 0.99;

  /**
   * From trials: a run of unchanged bars that chance brings less often than this teaches nothing.
   */
  private static final double CHANCE = 0.01;

  public boolean isStale() {
    return staleAt > 0;
  }

  /** Whether the last bar was unchanged more likely because the quotes froze than by chance. */
  public boolean isFrozen() {
    return changes == FEWEST_CHANGES
        && unchanged > 1
        && (overdue || Math.pow(unchangedShare.value(), (double) unchanged) < CHANCE);
  }

  /**
   * The longest wait that is usual at this hour. A daily or weekly break is usual once it has been
   * seen.
   */
  public double usualLongestWait(PriceSettings settings) {
    return Math.max(usualWait, hours.usualAt(Timing.hourOfWeek(changedAt, settings.zone())));
  }

  /** When the rate will have been still for far longer than is usual. */
  public long deadline(PriceSettings settings) {
    if (changes < FEWEST_CHANGES) {
      return NEVER;
    }
    long least = settings.calendar() == null ? SHORTEST_MILLIS : FEWEST_BARS * settings.barMillis();
    return settings.afterOpenTime(
        changedAt, Math.max(least, (long) (FAR * usualLongestWait(settings))));
  }

  /** Whether a time is past the deadline. */
  public boolean isOverdue(long time, PriceSettings settings) {
    // Most bars follow a change, which spares them the calendar.
    return changes == FEWEST_CHANGES
        && time - changedAt > FAR * usualWait
        && time > deadline(settings);
  }

  /** With {@code feed-stale} raised. */
  public Stillness stale(PriceSettings settings) {
    return stale(settings, overdue);
  }

  private Stillness stale(PriceSettings settings, boolean byABar) {
    int horizon = isStale() ? staleAt : settings.horizons().get(0);
    return new Stillness(
        changedAt, unchanged, changes, usualWait, hours, unchangedShare, byABar, horizon);
  }

  /** After a bar that is past the deadline. */
  Stillness pastDeadline(PriceSettings settings) {
    return stale(settings, true);
  }

  /** After a bar that closed at the price that it began with. */
  Stillness afterUnchanged() {
    return new Stillness(
        changedAt,
        unchanged + 1,
        changes,
        usualWait,
        hours,
        overdue ? unchangedShare : unchangedShare.after(KEEP, 1),
        overdue,
        staleAt);
  }

  /** After a bar that changed the rate, or that was the first. */
  Stillness afterChange(long end, PriceSettings settings) {
    if (changedAt == Long.MIN_VALUE) {
      return new Stillness(end, 0, 0, 0, hours, unchangedShare, false, 0);
    }
    double wait = (double) settings.openTimeBetween(changedAt, end);

    return new Stillness(
        end,
        0,
        Math.min(changes + 1, FEWEST_CHANGES),
        // One outage may no more than double it.
        Math.max(
            KEEP * usualWait, changes < FEWEST_CHANGES / 2 ? wait : Math.min(wait, 2 * usualWait)),
        hours.after(Timing.hourOfWeek(changedAt, settings.zone()), wait),
        unchangedShare.after(KEEP, 0),
        false,
        0);
  }
}
