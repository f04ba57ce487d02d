package io.kernelpool.engine.rounds;

import static io.kernelpool.pool.round.PoolSettings.EXPIRY;
import static io.kernelpool.pool.round.PoolSettings.REVISABLE;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.id.RoundId;
import io.kernelpool.core.input.InputCodecs;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.score.Geometry;
import io.kernelpool.core.text.Times;
import io.kernelpool.engine.alerts.Alerts;
import io.kernelpool.engine.result.Weights;
import io.kernelpool.engine.series.Assessment;
import io.kernelpool.engine.series.Series;
import io.kernelpool.engine.series.Tracks;
import io.kernelpool.engine.state.SettledTargets;
import io.kernelpool.engine.state.open.OpenRound;
import io.kernelpool.engine.state.open.OpenRounds;
import io.kernelpool.engine.state.open.PoolRevision;
import io.kernelpool.engine.state.open.WaitingOutcome;
import io.kernelpool.engine.state.open.WaitingOutcomes;
import io.kernelpool.engine.state.settled.RecentRows;
import io.kernelpool.engine.state.settled.RevisableRound;
import io.kernelpool.engine.state.settled.Row;
import io.kernelpool.engine.state.settled.SettledTarget;
import io.kernelpool.engine.state.undo.UndoLog;
import io.kernelpool.pool.round.CombinedRound;
import io.kernelpool.pool.window.Window;
import java.util.List;

/** Applies an outcome whose turn has come: settles its rounds, or corrects them. */
public record Settler(
    Series series,
    Tracks tracks,
    BarTargets targets,
    OutcomeSpelling spelling,
    WaitingRoom outcomes,
    Publisher publisher,
    Alerts alerts) {

  /** Strands an outcome that has no round. Earlier rounds must be sealed. */
  public void apply(WaitingOutcome waiting) {
    Outcome outcome = waiting.outcome();
    SettledTargets settled = series.state().settled();
    SettledTarget memory =
        requireNonNullElse(
            settled.get(outcome.target()), SettledTarget.empty(outcome.observedAt()));
    Outcome matched;
    try {
      matched = spelling.matched(outcome, memory);
    } catch (RefusedException refusal) {
      outcomes.reject(waiting, refusal);
      return;
    }
    correct(matched, memory);
    for (OpenRound.Key key : series.rounds().keysFor(outcome)) {
      settle(series.rounds().require(key), matched, memory);
    }
    if (!memory.roundsAt(outcome.horizon()).isEmpty()) {
      memory.see(undo(), InputCodecs.fingerprint(outcome));
      if (outcome.horizon() == null) {
        memory.close(undo());
      }
      settled.put(outcome.target(), memory);
      outcomes.remove(waiting);
    } else {
      series.waits().stopAwaitingForecasts(WaitingOutcomes.Slot.of(waiting));
      series.group().waiting().strand(waiting);
    }
    expireRounds(outcome.observedAt());
  }

  private UndoLog undo() {
    return series.group().undo();
  }

  private void settle(OpenRound open, Outcome outcome, SettledTarget memory) {
    long time = outcome.observedAt();
    List<OpenRound.Entry> late = Lists.filter(open.entries(), entry -> entry.issuedAt() >= time);
    OpenRound round =
        series.reject(open, late, forecast -> Admission.issuedTooLate(forecast, time));
    series.rounds().remove(round.key());
    series.waits().stopAwaitingMembers(round.key());
    if (round.entries().isEmpty()) {
      return;
    }
    PoolRevision pool = publisher.publishFinal(round, time);
    if (pool.forecasts().size() < round.entries().size()) {
      series.discard(round, round.without(round.latest()).entries());
    }
    int horizon = round.key().horizon();
    Assessment result = Assessment.of(series, horizon, pool, outcome);
    boolean teaches = !targets.endsFrozen(round.key());
    long place = tracks.append(result, teaches);
    announce(result, 0);
    if (teaches) {
      alerts.judgeSettlement(result);
    }
    memory.put(
        new SettledTarget.Settlement(
            horizon, place, time, InputCodecs.fingerprint(outcome.value())),
        undo());
    memory.see(undo(), round.fingerprints());
  }

  private void correct(Outcome outcome, SettledTarget memory) {
    RefusedException refusal = null;
    for (SettledTarget.Settlement round : memory.roundsAt(outcome.horizon())) {
      long value = InputCodecs.fingerprint(outcome.value());
      if (round.valueFingerprint() == value) {
        continue;
      }
      Row.Key key = new Row.Key(round.horizon(), round.place());
      RevisableRound kept = series.state().revisable().get(key);
      if (outcome.observedAt() < round.observedAt()) {
        refusal =
            Reason.LATE.because(
                "observedAt",
                "a later outcome, observed at "
                    + Times.format(round.observedAt())
                    + ", already stands");
      } else if (kept == null || !tracks.holds(key, round.observedAt())) {
        refusal =
            Reason.LATE.because(
                "target",
                "its round at horizon "
                    + round.horizon()
                    + " is too old to correct (revisable is "
                    + series.settings().get(REVISABLE)
                    + ")");
      } else {
        Assessment result = Assessment.of(series, round.horizon(), kept.pool(), outcome);
        tracks.correct(key, kept.revision() + 1, result);
        announce(result, kept.revision() + 1);
        memory.put(
            new SettledTarget.Settlement(
                round.horizon(), round.place(), outcome.observedAt(), value),
            undo());
      }
    }
    if (refusal != null) {
      series.reject(outcome, refusal);
    }
  }

  private void announce(Assessment result, int revision) {
    series.emit(result.toScores(revision));
    series.emit(weights(result.round()));
    // Only an outcome that arrived out of order finds later rounds already sealed.
    OpenRounds rounds = series.rounds();
    int horizon = result.round().horizon();
    for (OpenRound.Key key :
        rounds.sealedSince(
            series.name(), horizon, result.outcome().observedAt(), Integer.MAX_VALUE)) {
      rounds.put(rounds.require(key).unsealed());
    }
  }

  /** The weights for the track's newest round among those issued before the outcome. */
  private Weights weights(RoundId round) {
    RecentRows rows = tracks.rows(round.horizon());
    Row last = requireNonNull(rows.last());
    List<String> members = last.round().members();
    Geometry geometry = last.round().geometry();
    for (OpenRound.Key key :
        series.rounds().sealedSince(series.name(), round.horizon(), last.issuedAt(), 1)) {
      CombinedRound newer = requireNonNull(series.rounds().require(key).sealed()).combination();
      members = newer.members();
      geometry = newer.memberGeometry();
    }
    Window window = rows.knownAt(Long.MAX_VALUE, series.settings()).history().window();
    return Weights.of(
        round, window, members, geometry, series.settings().warmUp(), series.setup().solver());
  }

  /** Runs after settling, so that an outcome that was long in coming still finds its own round. */
  private void expireRounds(long time) {
    OpenRounds rounds = series.rounds();
    long before = time - series.settings().get(EXPIRY).toMillis();
    for (OpenRounds.Slot slot = rounds.oldestSealed(series.name());
        slot != null && slot.sealedIssuedAt() < before;
        slot = rounds.oldestSealed(series.name())) {
      OpenRound round = rounds.require(slot.key());
      List<OpenRound.Entry> old = Lists.filter(round.entries(), entry -> entry.issuedAt() < time);
      RefusedException refusal =
          Reason.EXPIRED.because(
              "target",
              "no outcome for it came, and the series' outcomes have passed it by more than the"
                  + " expiry");
      rounds.put(series.reject(round, old, forecast -> refusal).unpooled());
    }
  }
}
