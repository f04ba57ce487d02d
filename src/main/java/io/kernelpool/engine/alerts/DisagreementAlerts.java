package io.kernelpool.engine.alerts;

import io.kernelpool.core.id.RoundId;
import io.kernelpool.core.score.Geometry;
import io.kernelpool.engine.result.Alert;
import io.kernelpool.engine.series.Series;
import io.kernelpool.engine.series.Tracks;
import io.kernelpool.engine.state.Track;
import io.kernelpool.engine.state.open.OpenRound;
import io.kernelpool.engine.state.open.PoolRevision;
import io.kernelpool.pool.monitor.AlertKind;
import io.kernelpool.pool.monitor.DisagreementLevels;
import io.kernelpool.pool.monitor.Severity;
import io.kernelpool.pool.round.CombinedRound;
import io.kernelpool.pool.scheme.paper.EqualWeights;
import java.util.List;

/** Raises and clears {@code disagreement}. */
public record DisagreementAlerts(Series series, Tracks tracks) {
  private static final Alert.Subject EQUAL_POOL = Alert.Subject.scheme(EqualWeights.NAME);

  /** From trials: at this many times the level that raises it, disagreement is no false alarm. */
  private static final double BEYOND_DOUBT = 10;

  /** Compares a round that was just published with the window that it knew. */
  public void judge(OpenRound.Key key, PoolRevision pool) {
    Track track = series.state().track(key.horizon());
    CombinedRound combination = pool.combination();
    if (combination.members().size() < 2 || pool.issuedAt() < track.disagreement().judgedAt()) {
      return;
    }
    double[] history =
        tracks
            .rows(key.horizon())
            .knownAt(pool.issuedAt(), series.settings())
            .history()
            .window()
            .disagreements();
    if (history.length < Math.max(series.settings().warmUp(), DisagreementLevels.FEWEST_ROUNDS)) {
      return;
    }
    DisagreementLevels levels = DisagreementLevels.of(history);
    Geometry geometry = combination.memberGeometry();
    Track.Disagreement before = track.disagreement();
    Severity was = before.raised();
    boolean disagreeing =
        geometry.equalDisagreement() > (was != null ? levels.clearing() : levels.raising());
    Severity severity = was;
    if (disagreeing != (was != null)) {
      Alert.Tension evidence =
          new Alert.Tension(
              geometry.equalDisagreement(),
              levels.raising(),
              furthestApart(combination.members(), geometry));
      boolean builtIn = areBuiltIn(evidence.furthestApart());
      severity =
          was != null
              ? was
              : builtIn || isOverBudget(before, pool.issuedAt(), evidence)
                  ? Severity.INFO
                  : Severity.ACTION;
      series.emit(
          new Alert(
              series.roundId(key.horizon(), key.target()),
              pool.issuedAt(),
              AlertKind.DISAGREEMENT,
              disagreeing,
              EQUAL_POOL,
              AlertWording.disagreement(disagreeing, evidence, builtIn),
              evidence,
              severity));
    }
    long actionAt =
        was == null && severity == Severity.ACTION ? pool.issuedAt() : before.actionAt();
    series
        .state()
        .put(
            track.with(
                new Track.Disagreement(disagreeing ? severity : null, pool.issuedAt(), actionAt)));
  }

  private boolean areBuiltIn(List<String> members) {
    return series.group().prices().series().contains(series.name())
        && series.forecasters().names().containsAll(members);
  }

  /**
   * Nothing bounds this alert's false alarms, so with bars those that may be false are rationed.
   */
  private boolean isOverBudget(Track.Disagreement before, long time, Alert.Tension evidence) {
    return series.prices().calendar() != null
        && before.actionAt() > time - Budget.SHARES * Budget.MILLIS
        && evidence.disagreement() < BEYOND_DOUBT * evidence.threshold();
  }

  private static List<String> furthestApart(List<String> members, Geometry geometry) {
    for (int i = 1; ; i++) {
      for (int j = 0; j < i; j++) {
        if (geometry.divergence(i, j) == geometry.largestDivergence()) {
          return List.of(members.get(j), members.get(i));
        }
      }
    }
  }

  /** Ends the alert, if it is raised, of a track whose history is about to be dropped. */
  void clear(RoundId round, long time) {
    Track track = series.state().track(round.horizon());
    Track.Disagreement state = track.disagreement();
    if (state.raised() != null) {
      series.emit(
          new Alert(
              round,
              time,
              AlertKind.DISAGREEMENT,
              false,
              EQUAL_POOL,
              AlertWording.unwatched(EQUAL_POOL),
              new Alert.Silence(0),
              state.raised()));
      series
          .state()
          .put(track.with(new Track.Disagreement(null, state.judgedAt(), state.actionAt())));
    }
  }
}
