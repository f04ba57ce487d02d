package io.kernelpool.engine;

import static java.util.Objects.requireNonNull;

import io.kernelpool.state.OpenRound;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What one series is waiting for by the wall clock. It decides when results are published, never
 * their numbers, so it is not stored: after a restart every wait begins again.
 */
public final class WallClockWaits {
  public static final long NEVER = Long.MAX_VALUE;

  private final String series;

  /** Both maps are in order of due time, since each wait has one length. */
  private final Map<OpenRound.Key, Long> deadlines = new LinkedHashMap<>();

  private final Map<WaitingOutcomes.Slot, Long> graces = new LinkedHashMap<>();

  /** The outcomes whose own grace is over, in time order. */
  private final NavigableSet<WaitingOutcomes.Slot> ripe = new TreeSet<>(WaitingOutcomes.TIME_ORDER);

  private long lastForecastAt = Long.MIN_VALUE;
  private long refreshAt = NEVER;
  private OpenRounds.@Nullable Slot refreshedThrough;

  public WallClockWaits(String series) {
    this.series = series;
  }

  public String series() {
    return series;
  }

  /** When the first round stops waiting for missing members. */
  public long firstDeadline() {
    return first(deadlines);
  }

  private static long first(Map<?, Long> dueTimes) {
    return dueTimes.isEmpty() ? NEVER : dueTimes.values().iterator().next();
  }

  void awaitMembers(OpenRound.Key round, long due) {
    deadlines.putIfAbsent(round, due);
  }

  boolean awaitsMembers(OpenRound.Key round) {
    return deadlines.containsKey(round);
  }

  void stopAwaitingMembers(OpenRound.Key round) {
    deadlines.remove(round);
  }

  void stopAwaitingMembers() {
    deadlines.clear();
  }

  OpenRound.@Nullable Key takeOverdueRound(long now) {
    if (firstDeadline() > now) {
      return null;
    }
    OpenRound.Key round = deadlines.keySet().iterator().next();
    deadlines.remove(round);
    return round;
  }

  void forecastArrived(long now) {
    lastForecastAt = now;
  }

  /** Runs work that repeats forecasts which have arrived before. */
  void withoutNewArrivals(Runnable replay) {
    long before = lastForecastAt;
    replay.run();
    lastForecastAt = before;
  }

  void awaitForecasts(WaitingOutcomes.Slot outcome, long due) {
    graces.putIfAbsent(outcome, due);
  }

  void stopAwaitingForecasts(WaitingOutcomes.Slot outcome) {
    graces.remove(outcome);
    ripe.remove(outcome);
  }

  /** When the first outcome has had its grace, counted from it and from the last forecast. */
  long graceEnds(long grace) {
    return Math.max(ripe.isEmpty() ? first(graces) : Long.MIN_VALUE, lastForecastAt + grace);
  }

  /**
   * The earliest outcome whose grace is over; there must be one. It stops waiting for the clock.
   */
  WaitingOutcomes.Slot takeOutOfGrace(long caughtUpTo) {
    while (first(graces) <= caughtUpTo) {
      WaitingOutcomes.Slot outcome = graces.keySet().iterator().next();
      graces.remove(outcome);
      ripe.add(outcome);
    }
    return requireNonNull(ripe.pollFirst());
  }

  /** Asks for a pass over the provisional rounds, once the input is caught up to a time. */
  void refreshFromStart(long due) {
    refreshAt = due;
    refreshedThrough = null;
  }

  long refreshAt() {
    return refreshAt;
  }

  OpenRounds.@Nullable Slot refreshedThrough() {
    return refreshedThrough;
  }

  /** Notes the pass's progress; null ends it. */
  void refreshed(OpenRounds.@Nullable Slot slot) {
    refreshedThrough = slot;
    if (slot == null) {
      refreshAt = NEVER;
    }
  }
}
