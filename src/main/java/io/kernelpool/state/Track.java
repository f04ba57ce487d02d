package io.kernelpool.state;

/**
 * A track's counters. Its settled rounds are numbered by <em>place</em>, in order of settlement.
 *
 * @param ownEntriesBefore from this place on all forecasts are {@link ForecastRef} inline, so a
 *     round can be dropped unread
 * @param lessons how many outcomes and corrections it has learned from
 * @param disagreeing whether the disagreement alert is raised
 * @param judgedAt the issuedAt of the newest round whose disagreement was judged
 */
public record Track(
    int horizon,
    long firstRow,
    long firstRevisable,
    long nextPlace,
    long ownEntriesBefore,
    long lessons,
    boolean disagreeing,
    long judgedAt) {
  public static Track empty(int horizon) {
    return new Track(horizon, 0, 0, 0, 0, 0, false, Long.MIN_VALUE);
  }

  public Track afterLesson(long newFirstRow, long newFirstRevisable, long newNextPlace) {
    return new Track(
        horizon,
        newFirstRow,
        newFirstRevisable,
        newNextPlace,
        ownEntriesBefore,
        lessons + 1,
        disagreeing,
        judgedAt);
  }

  public Track withOwnEntriesAt(long place) {
    return new Track(
        horizon, firstRow, firstRevisable, nextPlace, place + 1, lessons, disagreeing, judgedAt);
  }

  public Track judged(boolean nowDisagreeing, long issuedAt) {
    return new Track(
        horizon,
        firstRow,
        firstRevisable,
        nextPlace,
        ownEntriesBefore,
        lessons,
        nowDisagreeing,
        issuedAt);
  }
}
