package io.kernelpool.engine.timers;

import static java.util.Objects.requireNonNull;

import io.kernelpool.core.input.InputKind;
import io.kernelpool.engine.state.open.OpenRound;
import io.kernelpool.engine.state.open.WaitingOutcomes;
import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * What one group is waiting for by the wall clock. It decides when results are published, never
 * their numbers, so it is not stored: after a restart every wait begins again.
 */
public final class WallClockWaits {
  private final DueQueue<OpenRound.Key> deadlines = new DueQueue<>();
  private final DueQueue<WaitingOutcomes.Slot> graces = new DueQueue<>();

  /** The outcomes whose own grace is over, in time order. */
  private final NavigableSet<WaitingOutcomes.Slot> ripe = new TreeSet<>(WaitingOutcomes.TIME_ORDER);

  /** The series whose next rounds have missed an outcome of their own. */
  private final DueQueue<String> promptRevisions = new DueQueue<>();

  private final RevisionPass pass = new RevisionPass();
  private final BarWaits bars = new BarWaits();
  private final DueQueue<InputKind> leaps = new DueQueue<>();
  private long forecastsQuietFrom = Long.MIN_VALUE;

  /** When there is next work that does not wait for the input to be caught up. */
  public long firstDeadline() {
    return Math.min(deadlines.firstDue(), bars.continuation());
  }

  /** When there is next work that also waits for the input to be caught up. */
  public long firstQuietWork() {
    long revisions = Math.min(firstPromptRevision(), pass.dueAt());
    long prices = Math.min(Math.min(bars.firstClosing(), bars.firstSilence()), barsGraceEnds());
    return Math.min(Math.min(leaps.firstDue(), graceEnds()), Math.min(revisions, prices));
  }

  public boolean isEmpty() {
    return Math.min(firstDeadline(), firstQuietWork()) == DueQueue.NEVER;
  }

  /** The inputs that have leapt ahead, by their kind. */
  public DueQueue<InputKind> leaps() {
    return leaps;
  }

  public BarWaits bars() {
    return bars;
  }

  /** When the first queued bar has had its grace, counted from it and from the last forecast. */
  public long barsGraceEnds() {
    return Math.max(bars.forecastsDue(), forecastsQuietFrom);
  }

  public void awaitMembers(OpenRound.Key round, long due) {
    deadlines.addIfAbsent(round, due);
  }

  public boolean awaitsMembers(OpenRound.Key round) {
    return deadlines.contains(round);
  }

  public void stopAwaitingMembers(OpenRound.Key round) {
    deadlines.remove(round);
  }

  public OpenRound.Key takeOverdueRound() {
    return deadlines.take();
  }

  /** No outcome's grace ends before this forecast's does. */
  public void forecastArrived(long graceEnd) {
    forecastsQuietFrom = Math.max(forecastsQuietFrom, graceEnd);
  }

  public void awaitForecasts(WaitingOutcomes.Slot outcome, long due) {
    graces.addIfAbsent(outcome, due);
  }

  public void stopAwaitingForecasts(WaitingOutcomes.Slot outcome) {
    graces.remove(outcome);
    ripe.remove(outcome);
  }

  /** When the first outcome has had its grace, counted from it and from the last forecast. */
  public long graceEnds() {
    return Math.max(ripe.isEmpty() ? graces.firstDue() : Long.MIN_VALUE, forecastsQuietFrom);
  }

  /**
   * The earliest outcome whose grace is over; there must be one. It stops waiting for the clock.
   */
  public WaitingOutcomes.Slot takeOutOfGrace(long caughtUpTo) {
    while (graces.firstDue() <= Math.min(caughtUpTo, DueQueue.NEVER - 1)) {
      ripe.add(graces.take());
    }
    return requireNonNull(ripe.pollFirst());
  }

  /** Provisional rounds are now out of date: the series' own at once, the others in a lull. */
  public void outcomeApplied(String series, long now) {
    promptRevisions.addIfAbsent(series, now);
    pass.outcomeApplied(now);
  }

  public long firstPromptRevision() {
    return promptRevisions.firstDue();
  }

  public String takePromptRevision() {
    return promptRevisions.take();
  }

  /** Asks for a pass over every provisional round, once the input is caught up to a time. */
  public void reviseAll(long due) {
    pass.reviseAll(due);
  }

  public RevisionPass pass() {
    return pass;
  }
}
