package io.kernelpool.engine.state.settled;

import io.kernelpool.engine.result.Scores;
import io.kernelpool.pool.window.PastRound;
import org.jspecify.annotations.Nullable;

/**
 * One settled round in a track's window.
 *
 * @param published how the published scheme did
 */
public record Row(
    long issuedAt,
    long observedAt,
    PastRound round,
    @Nullable Correction correction,
    Scores.Score published) {

  /** A row's address within its series. */
  public record Key(int horizon, long place) {}

  /** The same round under its latest outcome. */
  public record Correction(long observedAt, PastRound round) {}

  public Row corrected(Correction latest, Scores.Score publishedNow) {
    return new Row(issuedAt, observedAt, round, latest, publishedNow);
  }

  /** The round as it is known by a time. */
  public PastRound knownAt(long time) {
    return correction != null && correction.observedAt <= time ? correction.round : round;
  }

  /** When the row last changed, as far as is known by a time. */
  public long changedBy(long time) {
    return correction != null && correction.observedAt <= time ? correction.observedAt : observedAt;
  }

  /** A rough size, for the cache's budget. */
  int heapBytes() {
    int members = round.members().size();
    return 220
        + 4 * members * (members + 5)
        + 8 * round.outcome().length * (1 + members + round.figures().points().size());
  }
}
