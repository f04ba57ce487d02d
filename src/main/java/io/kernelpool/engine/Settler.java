package io.kernelpool.engine;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kernelpool.distribution.Lists;
import io.kernelpool.distribution.Reason;
import io.kernelpool.distribution.RefusedException;
import io.kernelpool.event.Outcome;
import io.kernelpool.event.RoundId;
import io.kernelpool.event.Times;
import io.kernelpool.event.Weights;
import io.kernelpool.pool.CombinedRound;
import io.kernelpool.pool.PastRound;
import io.kernelpool.score.Geometry;
import io.kernelpool.state.EventCodecs;
import io.kernelpool.state.OpenRound;
import io.kernelpool.state.PoolRevision;
import io.kernelpool.state.RecentRows;
import io.kernelpool.state.Revisable;
import io.kernelpool.state.Row;
import io.kernelpool.state.SettledTarget;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Applies an outcome whose turn has come: settles its rounds, or corrects them. */
final class Settler {
  private final Ledger ledger;
  private final OpenRounds rounds;
  private final Tracks tracks;
  private final SettledTargets settled;
  private final Publisher publisher;
  private final Alerts alerts;

  Settler(
      Ledger ledger,
      OpenRounds rounds,
      Tracks tracks,
      SettledTargets settled,
      Publisher publisher,
      Alerts alerts) {
    this.ledger = ledger;
    this.rounds = rounds;
    this.tracks = tracks;
    this.settled = settled;
    this.publisher = publisher;
    this.alerts = alerts;
  }

  boolean hasRoundFor(Outcome outcome) {
    return !rounds.keysFor(outcome).isEmpty()
        || !settledBy(outcome, settled.get(outcome.target())).isEmpty();
  }

  private static List<SettledTarget.Settlement> settledBy(
      Outcome outcome, @Nullable SettledTarget memory) {
    return memory == null
        ? List.of()
        : Lists.filter(memory.rounds(), round -> outcome.settles(round.horizon()));
  }

  /** Returns false if the outcome had no round, open or settled. */
  boolean apply(Outcome outcome) {
    publisher.sealBefore(outcome.observedAt());
    SettledTarget memory =
        requireNonNullElse(
            settled.get(outcome.target()), SettledTarget.empty(outcome.observedAt()));
    memory = correct(outcome, memory);
    for (OpenRound.Key key : rounds.keysFor(outcome)) {
      memory = settle(rounds.require(key), outcome, memory);
    }
    boolean used = !settledBy(outcome, memory).isEmpty();
    if (used) {
      memory = memory.seeing(EventCodecs.fingerprint(outcome));
      settled.put(outcome.target(), outcome.horizon() == null ? memory.asClosed() : memory);
    }
    expireRounds(outcome.observedAt());
    return used;
  }

  private SettledTarget settle(OpenRound open, Outcome outcome, SettledTarget memory) {
    long time = outcome.observedAt();
    List<OpenRound.Entry> late = Lists.filter(open.entries(), entry -> entry.issuedAt() >= time);
    OpenRound round =
        rounds.reject(open, late, forecast -> Admission.issuedTooLate(forecast, time));
    rounds.remove(round.key());
    if (round.entries().isEmpty()) {
      return memory;
    }
    PoolRevision pooling = publisher.publishFinal(round, time);
    rounds.discard(round, round.without(round.latest()).entries());

    int horizon = round.key().horizon();
    Assessment result = Assessment.of(ledger, horizon, pooling, outcome);
    long place = tracks.append(horizon, pooling, outcome, result.scores(), result.published());
    pooling.forecasts().forEach(ledger.distributions()::release);
    announce(result, 0);
    alerts.judgeSettlement(result);
    return memory
        .with(
            new SettledTarget.Settlement(
                horizon, place, time, EventCodecs.fingerprint(outcome.value())))
        .seeing(round.entries().stream().mapToLong(OpenRound.Entry::fingerprint).toArray());
  }

  private SettledTarget correct(Outcome outcome, SettledTarget memory) {
    SettledTarget corrected = memory;
    RefusedException refusal = null;
    long value = EventCodecs.fingerprint(outcome.value());
    for (SettledTarget.Settlement round : settledBy(outcome, memory)) {
      if (round.valueFingerprint() == value) {
        continue;
      }
      Row.Key key = new Row.Key(round.horizon(), round.place());
      Revisable kept = tracks.revisable(key);
      if (outcome.observedAt() < round.observedAt()) {
        refusal =
            Reason.LATE.because(
                "observedAt",
                "a later outcome, observed at "
                    + Times.format(round.observedAt())
                    + ", already stands");
      } else if (kept == null) {
        refusal =
            Reason.LATE.because(
                "target",
                "its round at horizon "
                    + round.horizon()
                    + " is too old to correct (revisable is "
                    + ledger.settings().revisable()
                    + ")");
      } else {
        Assessment result = Assessment.of(ledger, round.horizon(), kept.pooling(), outcome);
        PastRound past = kept.pooling().combination().settled(outcome.value(), result.scores());
        Revisable revised = new Revisable(kept.pooling(), kept.revision() + 1);
        tracks.correct(
            key, revised, new Row.Correction(outcome.observedAt(), past), result.published());
        announce(result, revised.revision());
        corrected =
            corrected.with(
                new SettledTarget.Settlement(
                    round.horizon(), round.place(), outcome.observedAt(), value));
      }
    }
    if (refusal != null) {
      ledger.reject(outcome, refusal);
    }
    return corrected;
  }

  private void announce(Assessment result, int revision) {
    int horizon = result.round().horizon();
    ledger.emit(result.toScores(revision));
    ledger.emit(weights(result.round()));
    // Only an outcome that arrived out of order finds later rounds already sealed.
    for (OpenRound.Key key : rounds.sealedSince(horizon, result.outcome().observedAt()).toList()) {
      rounds.put(rounds.require(key).unsealed());
    }
  }

  /** The weights for the track's newest round among those issued before the outcome. */
  private Weights weights(RoundId round) {
    RecentRows rows = tracks.rows(round.horizon());
    Row last = requireNonNull(rows.last());
    Optional<CombinedRound> newer =
        rounds
            .sealedSince(round.horizon(), last.issuedAt())
            .findFirst()
            .map(key -> requireNonNull(rounds.require(key).sealed()).combination());
    List<String> members = newer.map(CombinedRound::members).orElse(last.round().members());
    Geometry geometry = newer.map(CombinedRound::memberGeometry).orElse(last.round().geometry());
    return Reports.weights(ledger, round, rows.latest().history().window(), members, geometry);
  }

  /** Runs after settling, so that an outcome that was long in coming still finds its own round. */
  private void expireRounds(long time) {
    long before = time - ledger.settings().expiry().toMillis();
    for (OpenRounds.Slot slot = rounds.oldestSealed();
        slot != null && slot.sealedIssuedAt() < before;
        slot = rounds.oldestSealed()) {
      OpenRound round = rounds.require(slot.key());
      List<OpenRound.Entry> old =
          round.entries().stream().filter(entry -> entry.issuedAt() < time).toList();
      RefusedException refusal =
          Reason.EXPIRED.because(
              "target",
              "no outcome for it came, and the series' outcomes have passed it by more than the"
                  + " expiry");
      rounds.put(rounds.reject(round, old, forecast -> refusal).unpooled());
    }
  }
}
