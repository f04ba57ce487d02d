package io.kernelpool.engine;

import static io.kernelpool.pool.PoolSettings.FALSE_ALARMS;

import io.kernelpool.event.Alert;
import io.kernelpool.event.RoundId;
import io.kernelpool.monitor.AlertKind;
import io.kernelpool.monitor.Rivalry;
import io.kernelpool.state.Watch;
import java.util.HashMap;
import java.util.Map;

/** Raises and clears {@code outperformed}. */
record RivalAlerts(Series series) {
  /** Returns the track's rivalry after a round that has just settled. */
  Rivalry judge(Assessment result, Watch watch) {
    String published = series.combiner().wanted();
    double budget = series.settings().get(FALSE_ALARMS);
    long time = result.outcome().observedAt();
    Rivalry before = watch.rivalry();
    if (budget == 0 || !watch.scheme().equals(published)) {
      stopWatching(result.round(), time, watch);
      before = Rivalry.NEW;
    }
    if (budget == 0) {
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
            result.published().score(), others, result.pool().issuedAt(), time, 1000 / budget);
    boolean raised = before.leader() == null;
    String rival = raised ? after.leader() : before.leader();
    if (rival != null && (raised || after.leader() == null)) {
      Alert.Subject subject = new Alert.Subject(published, false);
      Alert.Lead lead = new Alert.Lead(rival, after.leadOf(rival));
      String message = AlertWording.outperformed(raised, subject, lead);
      series.emit(
          new Alert(result.round(), time, AlertKind.OUTPERFORMED, raised, subject, message, lead));
    }
    return after;
  }

  /** Ends the alert, if it is raised, of a watch that is about to be dropped. */
  void stopWatching(RoundId round, long time, Watch watch) {
    String rival = watch.rivalry().leader();
    if (rival != null) {
      Alert.Subject subject = new Alert.Subject(watch.scheme(), false);
      Alert.Lead lead = new Alert.Lead(rival, watch.rivalry().leadOf(rival));
      String message = AlertWording.unwatched(subject);
      series.emit(new Alert(round, time, AlertKind.OUTPERFORMED, false, subject, message, lead));
    }
  }
}
