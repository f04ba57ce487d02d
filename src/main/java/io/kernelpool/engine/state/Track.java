package io.kernelpool.engine.state;

import io.kernelpool.pool.monitor.Severity;
import org.jspecify.annotations.Nullable;

/**
 * One series at one horizon, apart from its settled rounds.
 *
 * @param alerts null before the first outcome
 * @param lastEventAt by the wall clock
 */
public record Track(
    int horizon,
    Places places,
    Roster roster,
    Disagreement disagreement,
    @Nullable AlertState alerts,
    MemoryTimeline memory,
    long lastEventAt) {

  /**
   * Which settled rounds are kept. They are numbered by <em>place</em>, in order of settlement.
   *
   * @param ownEntriesBefore from this place on all forecasts are inline, so a round can be dropped
   *     unread
   * @param lessons how many outcomes and corrections the window has taken
   */
  public record Places(
      long firstRow, long firstRevisable, long next, long ownEntriesBefore, long lessons) {
    public static final Places NONE = new Places(0, 0, 0, 0, 0);
  }

  /**
   * The state of the disagreement alert.
   *
   * @param raised the severity that it is raised with, if it is
   * @param judgedAt the issuedAt of the newest round that was judged
   * @param actionAt the same of the last round that called for action
   */
  public record Disagreement(@Nullable Severity raised, long judgedAt, long actionAt) {
    public static final Disagreement UNJUDGED =
        new Disagreement(null, Long.MIN_VALUE, Long.MIN_VALUE);

    /** As the formats that knew one severity had it. */
    public static Disagreement of(boolean raised, long judgedAt) {
      return new Disagreement(raised ? Severity.ACTION : null, judgedAt, Long.MIN_VALUE);
    }
  }

  public static Track empty(int horizon) {
    return new Track(
        horizon, Places.NONE, Roster.EMPTY, Disagreement.UNJUDGED, null, MemoryTimeline.EMPTY, 0);
  }

  public Track with(Places next) {
    return new Track(horizon, next, roster, disagreement, alerts, memory, lastEventAt);
  }

  public Track with(Roster next) {
    return new Track(horizon, places, next, disagreement, alerts, memory, lastEventAt);
  }

  public Track with(Disagreement next) {
    return new Track(horizon, places, roster, next, alerts, memory, lastEventAt);
  }

  public Track with(MemoryTimeline next) {
    return new Track(horizon, places, roster, disagreement, alerts, next, lastEventAt);
  }

  public Track withAlerts(@Nullable AlertState next) {
    return new Track(horizon, places, roster, disagreement, next, memory, lastEventAt);
  }

  public Track heardAt(long now) {
    return new Track(horizon, places, roster, disagreement, alerts, memory, now);
  }

  int heapBytes() {
    return 600 + (alerts == null ? 0 : 500 * alerts.members().size()) + memory.latest().heapBytes();
  }
}
