package io.kernelpool.engine;

import static java.util.Objects.requireNonNull;

import io.kernelpool.distribution.RefusedException;
import io.kernelpool.distribution.Shape;
import io.kernelpool.event.Forecast;
import io.kernelpool.state.OpenRound;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Starts a series' learning afresh when its score changed, since old and new rows can't be mixed.
 */
record RuleChange(
    Ledger ledger, OpenRounds rounds, Tracks tracks, Alerts alerts, Admission admission) {
  void apply() {
    List<Integer> horizons = new ArrayList<>();
    ledger.tables().tracks().forEach(track -> horizons.add(track.horizon()));
    for (int horizon : horizons) {
      alerts.clearAll(horizon);
      tracks.forget(tracks.get(horizon));
    }
    ledger.setShape(shapeIfStillScored());
    for (OpenRound.Key key : rounds.keys()) {
      rounds.put(readmitted(rounds.require(key)).unpooled());
    }
  }

  private @Nullable Shape shapeIfStillScored() {
    Shape shape = requireNonNull(ledger.head().shape());
    try {
      ledger.settings().score().rule(shape).checkShape(shape);
      return shape;
    } catch (RefusedException unsuited) {
      return null;
    }
  }

  /** The round with only the forecasts that the new rule can score, and has room for. */
  private OpenRound readmitted(OpenRound old) {
    OpenRound round = old.without(old.entries());
    for (OpenRound.Entry stored : old.entries()) {
      Forecast forecast = ledger.forecast(old.key(), stored);
      try {
        admission.checkFit(forecast);
        OpenRound.Entry entry =
            admission.entry(forecast, stored.filed().serial(), stored.fingerprint());
        admission.checkRoom(forecast, round, entry);
        round = round.with(entry);
      } catch (RefusedException refusal) {
        round = rounds.reject(round, List.of(stored), any -> refusal);
      }
    }
    return round;
  }
}
