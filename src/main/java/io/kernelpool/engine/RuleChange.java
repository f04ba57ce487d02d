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
      OpenRound round = rounds.require(key);
      List<OpenRound.Entry> unfit = round.entries().stream().filter(entry -> !fits(entry)).toList();
      rounds.put(rounds.discard(round, unfit).unpooled());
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

  private boolean fits(OpenRound.Entry entry) {
    Forecast forecast = ledger.tables().forecasts().require(entry.serial());
    return ledger.admits(forecast, () -> admission.checkFit(forecast));
  }
}
