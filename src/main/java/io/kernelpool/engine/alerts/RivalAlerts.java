package io.kernelpool.engine.alerts;

import io.kernelpool.core.id.RoundId;
import io.kernelpool.engine.result.Alert;
import io.kernelpool.engine.series.Assessment;
import io.kernelpool.engine.series.Series;
import io.kernelpool.engine.state.AlertState;
import io.kernelpool.pool.monitor.AlertKind;
import io.kernelpool.pool.monitor.Rivalry;
import java.util.HashMap;
import java.util.Map;

/** Raises and clears {@code outperformed}. */
public record RivalAlerts(Series series) {
  /** Returns the track's rivalry after a round that has just settled. */
  Rivalry judge(Assessment result, AlertState alerts) {
    String published = series.combiner().wanted();
    double threshold = Budget.roundsBetween(series, Alert.Subject.scheme(published));
    boolean off = Double.isInfinite(threshold);
    long time = result.outcome().observedAt();
    Rivalry before = alerts.rivalry();
    if (off || !alerts.scheme().equals(published)) {
      stopWatching(result.round(), time, alerts);
      before = Rivalry.NEW;
    }
    if (off) {
      return before;
    }
    Map<String, Double> others = new HashMap<>();
    for (String scheme : result.pool().combination().reported()) {
      if (!scheme.equals(published)) {
        others.put(scheme, result.ofScheme(scheme).score());
      }
    }
    Rivalry after =
        before.observe(
            result.published().score(), others, result.pool().issuedAt(), time, threshold);
    boolean raised = before.leader() == null;
    String rival = raised ? after.leader() : before.leader();
    if (rival != null && (raised || after.leader() == null)) {
      Alert.Subject subject = Alert.Subject.scheme(published);
      Alert.Lead lead = new Alert.Lead(rival, after.leadOf(rival));
      String message = AlertWording.outperformed(raised, subject, lead);
      series.emit(
          new Alert(result.round(), time, AlertKind.OUTPERFORMED, raised, subject, message, lead));
    }
    return after;
  }

  /** Ends the alert, if it is raised, of a watch that is about to be dropped. */
  void stopWatching(RoundId round, long time, AlertState alerts) {
    String rival = alerts.rivalry().leader();
    if (rival != null) {
      Alert.Subject subject = Alert.Subject.scheme(alerts.scheme());
      Alert.Lead lead = new Alert.Lead(rival, alerts.rivalry().leadOf(rival));
      String message = AlertWording.unwatched(subject);
      series.emit(new Alert(round, time, AlertKind.OUTPERFORMED, false, subject, message, lead));
    }
  }
}
