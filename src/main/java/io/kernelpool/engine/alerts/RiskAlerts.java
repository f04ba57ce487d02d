package io.kernelpool.engine.alerts;

import static io.kernelpool.pool.round.PoolSettings.RISK;

import io.kernelpool.core.id.RoundId;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.Alert;
import io.kernelpool.engine.series.Assessment;
import io.kernelpool.engine.series.Series;
import io.kernelpool.engine.state.AlertState;
import io.kernelpool.pool.monitor.AlertKind;
import io.kernelpool.pool.monitor.Surprise;
import io.kernelpool.price.risk.RiskWatch;
import java.util.List;

/** Raises and clears {@code risk-understated}. */
public record RiskAlerts(Series series) {
  /** Returns the track's watch after a round that has just settled. */
  RiskWatch judge(Assessment result, AlertState alerts) {
    Alert.Subject subject = Alert.Subject.scheme(series.combiner().wanted());
    double threshold = Budget.roundsBetween(series, subject);
    boolean watched =
        Double.isFinite(threshold) && result.outcome().value() instanceof Value.Scalar;
    List<Double> confidences = watched ? series.settings().get(RISK) : List.of();
    long time = result.outcome().observedAt();
    RiskWatch before = alerts.risk();
    if (!before.confidences().equals(confidences) || !alerts.scheme().equals(subject.name())) {
      stopWatching(result.round(), time, alerts);
      before = RiskWatch.of(confidences);
    }
    Surprise surprise = result.publishedSurprise();
    if (confidences.isEmpty() || surprise == null) {
      return before;
    }
    RiskWatch after = before.after(surprise.standing(), result.pool().issuedAt(), time, threshold);
    RiskWatch.Finding was = before.finding();
    RiskWatch.Finding now = after.finding();
    if (was == null && now != null) {
      emit(result.round(), time, true, subject, AlertWording.understated(subject, now));
    } else if (was != null && now == null) {
      emit(result.round(), time, false, subject, AlertWording.riskRecovered(subject, was));
    }
    return after;
  }

  /** Ends the alert, if it is raised, of a watch that is about to be dropped. */
  void stopWatching(RoundId round, long time, AlertState alerts) {
    if (alerts.risk().finding() != null) {
      Alert.Subject subject = Alert.Subject.scheme(alerts.scheme());
      emit(round, time, false, subject, AlertWording.unwatched(subject));
    }
  }

  private void emit(
      RoundId round, long time, boolean raised, Alert.Subject subject, String message) {
    series.emit(
        new Alert(
            round, time, AlertKind.RISK_UNDERSTATED, raised, subject, message, new Alert.None()));
  }
}
