package io.kernelpool.engine.rounds;

import static io.kernelpool.pool.round.PoolSettings.MEMBERS;

import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.InputCodecs;
import io.kernelpool.core.math.Lists;
import io.kernelpool.engine.series.Series;
import io.kernelpool.engine.state.SeriesState;
import io.kernelpool.engine.state.Track;
import io.kernelpool.engine.state.open.ForecastRef;
import io.kernelpool.engine.state.open.OpenRound;
import io.kernelpool.engine.state.open.WaitingOutcomes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Takes a series' forecasts into their rounds. */
public record ForecastIntake(
    Series series, Admission admission, WaitingRoom outcomes, Publisher publisher) {
  /** Bounds a round's stored size when members revise their forecasts without end. */
  private static final int MOST_VERSIONS = 4000;

  private static final Comparator<Forecast> LONGEST_FIRST =
      Comparator.comparingInt(forecast -> -forecast.distribution().numbers());

  /** A sample of the round, whose entry the shorter windows can share. */
  private record Stored(long serial, Sample sample) {}

  /** Moves the clocks to a forecast, unless it is a repeat or does not fit. */
  public Verdict admit(Forecast forecast, long fingerprint, long now) {
    Verdict verdict = admitToSeries(forecast, fingerprint, now);
    if (verdict == Verdict.TAKEN) {
      series.group().advanceClock(forecast.issuedAt());
      series.waits().forecastArrived(series.graceEnd(now));
    }
    return verdict;
  }

  /** Adds a forecast that was admitted to its round, which is published if that completes it. */
  public void join(Forecast forecast, long fingerprint, long now) {
    OpenRound round = addToRound(forecast, fingerprint, null, now);
    if (round != null) {
      publisher.publishWhenComplete(round, now);
    }
    outcomes.expire();
  }

  /**
   * Adds one round's forecasts. It publishes nothing, and the group's clock stays, as that tells
   * how far users' forecasts are.
   */
  void addBuiltIn(List<Forecast> forecasts, long now) {
    List<Forecast> longestFirst = new ArrayList<>(forecasts);
    longestFirst.sort(LONGEST_FIRST);
    Stored longest = null;
    for (Forecast forecast : longestFirst) {
      long fingerprint = InputCodecs.fingerprint(forecast);
      if (admitToSeries(forecast, fingerprint, now) == Verdict.TAKEN) {
        long serial = series.group().counters().nextSerial();
        OpenRound round = addToRound(forecast, fingerprint, longest, now);
        if (longest == null
            && round != null
            && forecast.distribution() instanceof Sample sample
            && !sample.isWeighted()) {
          longest = new Stored(serial, sample);
        }
      }
    }
  }

  private ForecastRef placeFor(Distribution distribution, @Nullable Stored longest) {
    ForecastRef own = ForecastRef.of(series.group().takeSerial(), distribution);
    return longest != null
            && own.hasOwnEntry()
            && distribution instanceof Sample sample
            && sample.isSuffixOf(longest.sample)
        ? new ForecastRef(own.serial(), null, new ForecastRef.Suffix(longest.serial, sample.size()))
        : own;
  }

  private Verdict admitToSeries(Forecast forecast, long fingerprint, long now) {
    if (!series.admits(forecast, () -> admission.checkFit(forecast))) {
      return Verdict.REJECTED;
    }
    if (admission.isRepeat(forecast, fingerprint)) {
      return Verdict.IGNORED;
    }
    SeriesState state = series.state();
    state.setLastEventAt(now);
    if (state.rule() == null) {
      series.setShape(forecast.distribution().shape());
    }
    state.setForecastClock(Math.max(state.forecastClock(), forecast.issuedAt()));
    return Verdict.TAKEN;
  }

  /** The forecast's round with it added, or null if it was rejected. */
  private @Nullable OpenRound addToRound(
      Forecast forecast, long fingerprint, @Nullable Stored longest, long now) {
    noteAttendance(forecast, now);

    OpenRound before = roundFor(forecast);
    OpenRound.Entry entry =
        admission.entry(forecast, placeFor(forecast.distribution(), longest), fingerprint);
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
      series.waits().awaitForecasts(outcome, series.graceEnd(now));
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
        series.settings().get(MEMBERS).isEmpty()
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
}
