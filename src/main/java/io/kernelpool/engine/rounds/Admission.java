package io.kernelpool.engine.rounds;

import static io.kernelpool.pool.round.PoolSettings.BOUNDS;
import static java.util.Objects.requireNonNullElse;

import io.kernelpool.core.distribution.Categorical;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.Mixture;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.VectorSample;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.InputCodecs;
import io.kernelpool.core.input.Limits;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.math.Range;
import io.kernelpool.core.score.EnergyScore;
import io.kernelpool.core.text.Times;
import io.kernelpool.core.value.Shape;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.cost.ResultRoom;
import io.kernelpool.engine.cost.WorkEstimate;
import io.kernelpool.engine.series.Series;
import io.kernelpool.engine.state.SettledTargets;
import io.kernelpool.engine.state.open.ForecastRef;
import io.kernelpool.engine.state.open.OpenRound;
import io.kernelpool.engine.state.settled.SettledTarget;
import java.util.List;

/** Whether an event fits its series and its round. Each check refuses or does nothing. */
public record Admission(Series series, OutcomeSpelling spelling, BarTargets targets) {

  /** Whether the forecast has the series' shape, and a score under its rule. */
  void checkFit(Forecast forecast) {
    Shape shape = requireNonNullElse(series.shape(), forecast.distribution().shape());
    series.settings().score().check(series.rule(shape), shape, forecast.distribution());
  }

  /** Rejects an input that does not fit its series, whatever its time. */
  public Verdict judgeFit(Input input) {
    boolean fits =
        input instanceof Forecast forecast
            ? series.admits(forecast, () -> checkFit(forecast))
            : !(input instanceof Outcome outcome)
                || series.admits(outcome, () -> checkFit(outcome));
    return fits ? Verdict.TAKEN : Verdict.REJECTED;
  }

  void checkFit(Outcome outcome) {
    Shape known = series.shape();
    if (known != null || outcome.value() instanceof Value.Vector) {
      checkFit(outcome, requireNonNullElse(known, outcome.value().shape()));
      return;
    }
    // Until the first forecast, a number may yet prove to be a label, and text a number.
    try {
      checkFit(outcome, outcome.value().shape());
    } catch (RefusedException asGiven) {
      try {
        checkFit(outcome, outcome.value() instanceof Value.Label ? Shape.SCALAR : Shape.LABEL);
      } catch (RefusedException otherwise) {
        throw asGiven;
      }
    }
  }

  private void checkFit(Outcome outcome, Shape shape) {
    Value value = spelling.inShape(outcome.value(), shape);
    series.settings().score().check(series.rule(shape), shape, value);
    Range bounds = series.settings().get(BOUNDS);
    if (value instanceof Value.Scalar scalar && !bounds.contains(scalar.number())) {
      throw Reason.MISMATCH.because(
          "value", scalar.number() + " lies outside the series' bounds, " + bounds);
    }
  }

  void check(Outcome outcome) {
    checkFit(outcome);
    SettledTargets settled = series.state().settled();
    if (settled.predates(outcome)
        && settled.get(outcome.target()) == null
        && series.rounds().keysFor(outcome).isEmpty()) {
      throw olderThanMemory("observedAt");
    }
    Limits.require(
        "target",
        series.group().waiting().size(series.name()) + 1L,
        Limits.WAITING_OUTCOMES,
        "waiting outcomes in the series");
  }

  boolean isRepeat(Outcome outcome) {
    return wasSeen(outcome, InputCodecs.fingerprint(outcome))
        || series.group().waiting().holdsRepeatOf(outcome);
  }

  /** Without a time of its own, a forecast that goes back to an earlier one is no repeat. */
  boolean isRepeat(Forecast forecast, long fingerprint) {
    OpenRound round = series.rounds().get(OpenRound.Key.of(forecast));
    if (round == null) {
      return wasSeen(forecast, fingerprint);
    }
    for (OpenRound.Entry entry : forecast.timeGiven() ? round.entries() : round.latest()) {
      if (entry.fingerprint() == fingerprint) {
        return true;
      }
    }
    return false;
  }

  private boolean wasSeen(Event event, long fingerprint) {
    SettledTarget memory = series.state().settled().get(event.target());
    return memory != null && memory.hasSeen(fingerprint);
  }

  OpenRound.Entry entry(Forecast forecast, ForecastRef kept, long fingerprint) {
    Distribution distribution = forecast.distribution();
    return new OpenRound.Entry(
        forecast.member(),
        forecast.issuedAt(),
        forecast.timeGiven(),
        forecast.origin(),
        kept,
        fingerprint,
        distribution.numbers(),
        parts(distribution));
  }

  private int parts(Distribution distribution) {
    if (distribution instanceof Mixture mixture) {
      return mixture.parts().size();
    }
    if (distribution instanceof VectorSample sample) {
      return series.combiner().rule().name().equals(EnergyScore.NAME) ? sample.size() : 0;
    }
    if (distribution instanceof Categorical categorical) {
      // At worst: a probability in JSON, and every unusual character escaped.
      return categorical.labels().stream()
          .mapToInt(label -> 28 + label.chars().map(c -> c >= ' ' && c < 128 ? 1 : 6).sum())
          .sum();
    }
    return distribution instanceof Normal ? 1 : 0;
  }

  /** Whether the forecast is in time for the round that it has joined, and there is room for it. */
  void checkPlace(Forecast forecast, OpenRound.Entry added, OpenRound joined) {
    if (joined.entries().size() == 1) {
      checkMayOpen(forecast);
    }
    checkRoom(forecast, added, joined);
  }

  void checkRoom(Forecast forecast, OpenRound.Entry added, OpenRound joined) {
    List<OpenRound.Entry> latest = joined.latest();
    long numbers = 0;
    long parts = 0;
    for (OpenRound.Entry each : latest) {
      numbers += each.numbers();
      parts += each.parts();
    }
    Limits.require("member", latest.size(), Limits.MEMBERS, "members in the round");
    Limits.require("distribution", numbers, Limits.NUMBERS_IN_ROUND, "numbers in the round");
    switch (forecast.distribution().shape().kind()) {
      case SCALAR ->
          Limits.require(
              "distribution", parts, Limits.NORMAL_COMPONENTS, "normal components in the round");
      case VECTOR ->
          Limits.require(
              "distribution", parts, Limits.ENERGY_DRAWS, "draws in an energy-score round");
      case LABEL ->
          Limits.require(
              "distribution",
              parts,
              Limits.LABEL_BYTES_IN_ROUND,
              "bytes of labels and their probabilities in the round");
    }
    checkCost(forecast, latest, added.forecast());
  }

  /** The round's work, and the size of its results. The newest forecast is not stored yet. */
  private void checkCost(Forecast forecast, List<OpenRound.Entry> latest, ForecastRef newest) {
    List<Distribution> round =
        Lists.map(
            latest,
            each ->
                each.forecast().equals(newest)
                    ? forecast.distribution()
                    : series.group().distribution(each.forecast()));
    WorkEstimate.require(series.settings(), series.combiner(), round);
    ResultRoom room = series.setup().resultRoom();
    if (room != null) {
      room.require(
          series.settings(),
          series.combiner().mostReported(),
          Lists.map(latest, OpenRound.Entry::member),
          round);
    }
  }

  private void checkMayOpen(Forecast forecast) {
    long observedAt = series.group().waiting().firstObservationFor(forecast);
    if (observedAt <= forecast.issuedAt()) {
      throw issuedTooLate(forecast, observedAt);
    }
    SettledTargets settled = series.state().settled();
    SettledTarget memory = settled.get(forecast.target());
    if (memory != null && memory.hasSettled(forecast.horizon())) {
      throw memory.settledAt() <= forecast.issuedAt()
          ? issuedTooLate(forecast, memory.settledAt())
          : Reason.LATE.because(
              "target", "its round had already settled when the forecast arrived");
    }
    if (memory == null && settled.predates(forecast)) {
      throw olderThanMemory("issuedAt");
    }
    targets.checkNotPassed(forecast);
    Limits.require(
        "target",
        series.rounds().size(series.name()) + 1L,
        Limits.OPEN_ROUNDS,
        "open rounds in the series");
  }

  static RefusedException issuedTooLate(Forecast forecast, long observedAt) {
    return Reason.LATE.because(
        "issuedAt",
        Times.format(forecast.issuedAt())
            + " is not before the outcome, observed at "
            + Times.format(observedAt));
  }

  private static RefusedException olderThanMemory(String field) {
    return Reason.LATE.because(
        field,
        "is older than the "
            + SettledTargets.REMEMBERED
            + " settled targets that the series remembers");
  }
}
