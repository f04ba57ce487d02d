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
import io.kernelpool.pool.round.CombinedRound;
import io.kernelpool.pool.scheme.paper.EqualWeights;
import java.util.List;

/** Raises and clears {@code disagreement}. */
public record DisagreementAlerts(Series series, Tracks tracks) {
  private static final Alert.Subject EQUAL_POOL = new Alert.Subject(EqualWeights.NAME, false);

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
    boolean disagreeing =
        geometry.equalDisagreement()
            > (track.disagreement().raised() ? levels.clearing() : levels.raising());
    series.state().put(track.with(new Track.Disagreement(disagreeing, pool.issuedAt())));
    if (disagreeing != track.disagreement().raised()) {
      Alert.Tension evidence =
          new Alert.Tension(
              geometry.equalDisagreement(),
              levels.raising(),
              furthestApart(combination.members(), geometry));
      RoundId round = series.roundId(key.horizon(), key.target());
      series.emit(
          new Alert(
              round,
              pool.issuedAt(),
              AlertKind.DISAGREEMENT,
              disagreeing,
              EQUAL_POOL,
              AlertWording.disagreement(disagreeing, evidence),
              evidence));
    }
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
    if (track.disagreement().raised()) {
      series.emit(
          new Alert(
              round,
              time,
              AlertKind.DISAGREEMENT,
              false,
              EQUAL_POOL,
              AlertWording.unwatched(EQUAL_POOL),
              new Alert.Silence(0)));
      series
          .state()
          .put(track.with(new Track.Disagreement(false, track.disagreement().judgedAt())));
    }
  }
}
