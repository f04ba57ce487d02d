package io.kernelpool.engine.rounds;

import static java.util.Objects.requireNonNull;

import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.value.Shape;
import io.kernelpool.engine.series.Series;
import io.kernelpool.engine.state.GroupState;
import io.kernelpool.engine.state.open.OpenRound;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Starts a series' learning afresh when its score changed, since old and new rows can't be mixed.
 */
public record RuleChange(Series series, Admission admission, Retirement retirement) {
  public void apply() {
    series.setup().listener().ruleChanged(series.name());
    List.copyOf(series.state().horizons()).forEach(retirement::unlearn);
    GroupState group = series.group();
    if (group.counters().seriesCount() == 1) {
      group.setSharedMemory(group.sharedMemory().cleared(group));
    }
    series.setShape(shapeIfStillScored());
    for (OpenRound.Key key : series.rounds().keys(series.name())) {
      series.rounds().put(readmitted(series.rounds().require(key)).unpooled());
    }
    series.waits().reviseAll(Long.MIN_VALUE);
  }

  private @Nullable Shape shapeIfStillScored() {
    Shape shape = requireNonNull(series.shape());
    try {
      series.rule(shape).checkShape(shape);
      return shape;
    } catch (RefusedException unsuited) {
      return null;
    }
  }

  /** The round with only the forecasts that the new rule can score, and has room for. */
  private OpenRound readmitted(OpenRound old) {

    OpenRound round = old.without(old.entries());
    Map<OpenRound.Entry, RefusedException> refused = new LinkedHashMap<>();
    for (OpenRound.Entry stored : old.entries()) {
      Forecast forecast = series.forecast(old.key(), stored);
      try {
        admission.checkFit(forecast);
        OpenRound.Entry entry = admission.entry(forecast, stored.forecast(), stored.fingerprint());
        OpenRound joined = round.with(entry);
        admission.checkRoom(forecast, entry, joined);
        round = joined;
      } catch (RefusedException refusal) {
        refused.put(stored, refusal);
      }
    }
    // They must leave the whole round, since a window may be read from another's entry.
    for (OpenRound.Entry each : refused.keySet()) {
      round = round.with(each);
    }
    for (Map.Entry<OpenRound.Entry, RefusedException> each : refused.entrySet()) {
      round = series.reject(round, List.of(each.getKey()), any -> each.getValue());
    }
    return round;
  }
}
