package io.kernelpool.engine.rounds;

import static io.kernelpool.pool.round.PoolSettings.IDLE;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.InputKind;
import io.kernelpool.core.math.Lists;
import io.kernelpool.engine.alerts.Alerts;
import io.kernelpool.engine.alerts.FeedAlerts;
import io.kernelpool.engine.series.Series;
import io.kernelpool.engine.series.Tracks;
import io.kernelpool.engine.state.InputClock;
import io.kernelpool.engine.state.SeriesState;
import io.kernelpool.engine.state.Track;
import io.kernelpool.engine.state.open.OpenRound;
import io.kernelpool.engine.state.open.PoolRevision;
import io.kernelpool.engine.state.open.WaitingOutcome;
import io.kernelpool.engine.timers.DueQueue;
import io.kernelpool.price.feed.Feed;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Drops a series, a track or a member: on an operator's order, or because it has been idle. */
public record Retirement(
    Series series,
    Tracks tracks,
    Alerts alerts,
    FeedAlerts feedAlerts,
    WaitingRoom outcomes,
    Publisher publisher) {
  /** Drops one member, or with null the whole series. */
  public Verdict forget(@Nullable String member) {
    if (!series.state().exists()) {
      return Verdict.IGNORED;
    }
    series.setup().listener().forgot(series.name());
    if (member == null) {
      dropOpen(horizon -> true, null);
      dropSeries();
    } else {
      dropMember(member);
    }
    return Verdict.TAKEN;
  }

  /** Drops what had had no event for {@code idle} by a time. */
  public void dropIdle(long time) {
    Duration idle = series.settings().get(IDLE);
    SeriesState state = series.state();
    if (idle.isZero() || !state.exists()) {
      return;
    }
    long since = time - idle.toMillis();
    boolean whole = state.lastEventAt() <= since;
    List<Integer> horizons =
        Lists.filter(state.horizons(), horizon -> state.track(horizon).lastEventAt() <= since);
    if (!whole && horizons.isEmpty()) {
      return;
    }
    series.setup().listener().droppedIdle(series.name());
    // Nobody asked for these events to go, so they are put on record.
    dropOpen(
        horizon -> whole || (horizon != null && horizons.contains(horizon)),
        Reason.EXPIRED.because("target", "it was still open when its track was dropped as idle"));
    if (whole) {
      dropSeries();
    } else {
      horizons.forEach(this::dropTrack);
    }
  }

  private void dropOpen(
      Predicate<@Nullable Integer> atHorizon, @Nullable RefusedException refusal) {
    for (OpenRound.Key key : series.rounds().keys(series.name())) {
      if (atHorizon.test(key.horizon())) {
        OpenRound round = series.rounds().require(key);
        series
            .rounds()
            .put(
                refusal == null
                    ? series.discard(round, round.entries())
                    : series.reject(round, round.entries(), forecast -> refusal));
      }
    }
    if (atHorizon.test(null)) {
      dropLeaps(input -> true, refusal);
    }
    for (WaitingOutcome waiting : series.group().waiting().of(series.name())) {
      if (atHorizon.test(waiting.outcome().horizon())) {
        outcomes.remove(waiting);
        if (refusal != null) {
          series.reject(waiting.outcome(), refusal);
        }
      }
    }
  }

  private void dropLeaps(Predicate<Input> dropped, @Nullable RefusedException refusal) {
    for (InputKind kind : InputKind.values()) {
      InputClock clock = series.group().clock(kind);
      InputClock.Leap leap = clock.leap();
      if (leap != null
          && leap.input().series().equals(series.name())
          && dropped.test(leap.input())) {
        series.group().setClock(kind, clock.holding(null));
        series.waits().leaps().set(kind, DueQueue.NEVER);
        if (refusal != null) {
          series.reject(leap.input(), refusal);
        }
      }
    }
  }

  private void dropSeries() {
    SeriesState state = series.state();
    List.copyOf(state.horizons()).forEach(this::dropTrack);
    state.settled().clear();
    for (InputKind kind : InputKind.values()) {
      // Its times may have carried the group's clocks off.
      if (series.group().clock(kind).leap() == null) {
        series.group().setClock(kind, InputClock.NEW);
      }
    }
    series.group().prices().drop(series.name());
    series.waits().bars().staleAt(series.name(), DueQueue.NEVER);
    Feed feed = state.feed().get(series.name());
    if (feed != null) {
      feedAlerts.stopWatching(feed);
      state.feed().remove(series.name());
    }
    state.setRule(null);
    state.setRetired(List.of());
    state.setForecastClock(Long.MIN_VALUE);
    state.setLastEventAt(SeriesState.NEVER_HEARD);
  }

  /** Ends a track's alerts, and drops all that it has learned. */
  void unlearn(int horizon) {
    alerts.clearAll(horizon);
    tracks.unlearn(horizon);
  }

  private void dropTrack(int horizon) {
    unlearn(horizon);
    series.state().removeTrack(horizon);
  }

  /** Its past scores stay in the windows, where they count only if it comes back. */
  private void dropMember(String member) {
    dropLeaps(
        input -> input instanceof Forecast forecast && forecast.member().equals(member), null);
    SeriesState state = series.state();
    if (series.listedMembers().contains(member)) {
      state.setRetired(Stream.concat(state.retired().stream(), Stream.of(member)).toList());
    }
    for (int horizon : state.horizons()) {
      alerts.stopWatching(horizon, member);
      Track track = state.track(horizon);
      state.put(track.with(track.roster().without(member)));
    }
    for (OpenRound.Key key : series.rounds().keys(series.name())) {
      OpenRound before = series.rounds().require(key);
      OpenRound round = before.notExpecting(member);
      List<OpenRound.Entry> own =
          Lists.filter(round.entries(), entry -> entry.member().equals(member));
      OpenRound rest = own.isEmpty() ? round : series.discard(round, own).unsealed();
      series.rounds().put(rest);
      // Its pool has not changed, so nothing else would take the member off the list.
      if (!rest.entries().isEmpty() && wasPublishedAsMissing(before, member)) {
        publisher.republish(rest);
      }
    }
  }

  private static boolean wasPublishedAsMissing(OpenRound round, String member) {
    PoolRevision published = round.published();
    return published != null
        && round.missingAmong(published.combination().members()).contains(member);
  }
}
