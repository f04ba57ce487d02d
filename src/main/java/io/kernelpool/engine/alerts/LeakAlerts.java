package io.kernelpool.engine.alerts;

import io.kernelpool.core.id.RoundId;
import io.kernelpool.engine.result.Alert;
import io.kernelpool.engine.series.Assessment;
import io.kernelpool.engine.series.Series;
import io.kernelpool.engine.state.open.PoolRevision;
import io.kernelpool.pool.monitor.AlertKind;
import io.kernelpool.pool.monitor.Leaks;

/** Raises and clears {@code leak}. */
public record LeakAlerts(Series series) {
  /** Returns what is known of leaks after a round that has just settled. */
  Leaks judge(Assessment result, Leaks before) {
    PoolRevision pool = result.pool();
    Leaks after =
        before.after(
            pool.combination().members(),
            series.distributions(pool.forecasts()),
            result.outcome().value());
    long time = result.outcome().observedAt();
    for (String member : after.raised()) {
      if (!before.raised().contains(member)) {
        emit(result.round(), time, true, member, AlertWording.leak(true, member));
      }
    }
    for (String member : before.raised()) {
      if (!after.raised().contains(member)) {
        emit(result.round(), time, false, member, AlertWording.leak(false, member));
      }
    }
    return after;
  }

  /** Ends a member's alert, if it is raised, and returns what is known of the others. */
  Leaks stopWatching(RoundId round, long time, Leaks leaks, String member) {
    if (leaks.raised().contains(member)) {
      emit(round, time, false, member, AlertWording.unwatched(Alert.Subject.member(member)));
    }
    return leaks.without(member);
  }

  private void emit(RoundId round, long time, boolean raised, String member, String message) {
    series.emit(
        new Alert(
            round,
            time,
            AlertKind.LEAK,
            raised,
            Alert.Subject.member(member),
            message,
            new Alert.None()));
  }
}
