package io.kernelpool.engine;

import io.kernelpool.distribution.Lists;
import io.kernelpool.distribution.Reason;
import io.kernelpool.distribution.RefusedException;
import io.kernelpool.event.Forecast;
import io.kernelpool.event.Outcome;
import io.kernelpool.state.ForecastRef;
import io.kernelpool.state.OpenRound;
import io.kernelpool.state.SeriesState;
import io.kernelpool.state.Track;
import io.kernelpool.state.Waiting;
import io.kernelpool.state.WaitingOutcomes;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Takes a series' events in: a forecast into its round, and an outcome into the waiting room. */
record Intake(Series series) {
  /** Bounds a round's stored size when members revise their forecasts without end. */
  private static final int MOST_VERSIONS = 4000;

  /** Moves the clocks to a forecast, and returns true, unless it is a repeat or does not fit. */
  boolean admit(Forecast forecast, long fingerprint, long now) {
    if (!admitBuiltIn(forecast, fingerprint, now)) {
      return false;
    }
    series.group().advanceClock(forecast.issuedAt());
    series.waits().forecastArrived(graceEnd(now));
    return true;
  }

  /** As {@link #admit}, but the group's clock stays, as it tells how far users' forecasts are. */
  boolean admitBuiltIn(Forecast forecast, long fingerprint, long now) {
    Admission admission = new Admission(series);
    if (!series.admits(forecast, () -> admission.checkFit(forecast))
        || admission.isRepeat(forecast, fingerprint)) {
      return false;
    }
    SeriesState state = series.state();
    state.setLastEventAt(now);
    if (state.rule() == null) {
      series.setShape(forecast.distribution().shape());
    }
    state.setForecastClock(Math.max(state.forecastClock(), forecast.issuedAt()));
    return true;
  }

  /** The forecast's round with it added, or null if it was rejected. */
  @Nullable OpenRound addToRound(Forecast forecast, long fingerprint, long now) {
    noteAttendance(forecast, now);
    Admission admission = new Admission(series);
    OpenRound before = roundFor(forecast);
    OpenRound.Entry entry = admission.entry(forecast, series.group().takeSerial(), fingerprint);
    OpenRound joined = before.with(entry);
    if (!series.admits(forecast, () -> admission.checkPlace(forecast, entry, joined))) {
      return null;
    }
    series.group().putDistribution(entry.forecast(), forecast.distribution());
    OpenRound round =
        joined.entries().size() > MOST_VERSIONS
            ? series.discard(joined, oldestSuperseded(joined))
            : joined;
    series.rounds().put(round);
    for (WaitingOutcomes.Slot outcome : series.group().waiting().revive(forecast)) {
      series.waits().awaitForecasts(outcome, graceEnd(now));
    }
    return round;
  }

  /** Counts late forecasts too: whether one is known to be late depends on the interleaving. */
  private void noteAttendance(Forecast forecast, long now) {
    SeriesState state = series.state();
    Track track = state.track(forecast.horizon());
    state.put(track.with(track.roster().with(forecast.target(), forecast.member())).heardAt(now));
    if (state.retired().contains(forecast.member())) {
      state.setRetired(Lists.filter(state.retired(), name -> !name.equals(forecast.member())));
    }
  }

  /** The open round, or a new one with no forecast yet. */
  private OpenRound roundFor(Forecast forecast) {
    OpenRound.Key key = OpenRound.Key.of(forecast);
    OpenRound round = series.rounds().get(key);
    if (round != null) {
      return round;
    }
    return OpenRound.empty(
        key,
        series.settings().members().isEmpty()
            ? series.state().track(key.horizon()).roster().expectedAt(key.target())
            : series.listedMembers());
  }

  private static List<OpenRound.Entry> oldestSuperseded(OpenRound round) {
    Set<ForecastRef> needed =
        new HashSet<>(round.sealed() == null ? List.of() : round.sealed().forecasts());
    round.latest().forEach(entry -> needed.add(entry.forecast()));
    return round.entries().stream()
        .filter(entry -> !needed.contains(entry.forecast()))
        .min(Comparator.comparingLong(OpenRound.Entry::issuedAt))
        .stream()
        .toList();
  }

  /** Has an outcome wait its turn, and returns true, unless it is a repeat or is refused. */
  boolean hold(Outcome outcome, long now) {
    Admission admission = new Admission(series);
    if (admission.isRepeat(outcome) || !series.admits(outcome, () -> admission.check(outcome))) {
      return false;
    }
    series.state().setLastEventAt(now);
    Waiting waiting = new Waiting(series.group().takeSerial(), outcome, false);
    series.group().waiting().add(waiting);
    series.waits().awaitForecasts(WaitingOutcomes.Slot.of(waiting), graceEnd(now));
    return true;
  }

  /** An outcome that came before the series' first forecast could not be checked on arrival. */
  boolean stillFits(Waiting waiting) {
    try {
      new Admission(series).checkFit(waiting.outcome());
      return true;
    } catch (RefusedException refusal) {
      reject(waiting, refusal);
      return false;
    }
  }

  /** Rejects the outcomes that no forecast came for in time, and returns whether there were any. */
  boolean expireOutcomes() {
    long clock = series.state().forecastClock();
    if (clock == Long.MIN_VALUE) {
      return false;
    }
    long before = clock - series.settings().expiry().toMillis();
    WaitingOutcomes waiting = series.group().waiting();
    boolean any = false;
    for (Waiting old = waiting.strandedBefore(series.name(), before);
        old != null;
        old = waiting.strandedBefore(series.name(), before)) {
      any = true;
      reject(
          old,
          Reason.EXPIRED.because(
              "target",
              "no forecast for it came, and the series' forecasts have passed it by more than the"
                  + " expiry"));
    }
    return any;
  }

  void reject(Waiting waiting, RefusedException refusal) {
    remove(waiting);
    series.reject(waiting.outcome(), refusal);
  }

  void remove(Waiting waiting) {
    series.group().waiting().remove(waiting);
    series.waits().stopAwaitingForecasts(WaitingOutcomes.Slot.of(waiting));
  }

  private long graceEnd(long now) {
    return now + series.settings().grace().toMillis();
  }
}
