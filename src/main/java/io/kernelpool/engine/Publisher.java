package io.kernelpool.engine;

import io.kernelpool.distribution.Distribution;
import io.kernelpool.distribution.Lists;
import io.kernelpool.pool.RoundCombiner;
import io.kernelpool.state.ForecastRef;
import io.kernelpool.state.OpenRound;
import io.kernelpool.state.PoolRevision;
import io.kernelpool.state.RecentRows;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Pools open rounds, publishes each change as a revision, and seals them as outcomes pass. */
final class Publisher {
  private final Ledger ledger;
  private final OpenRounds rounds;
  private final Tracks tracks;
  private final Alerts alerts;

  /** A pool, with its components if they are at hand. */
  private record Draft(PoolRevision pooling, @Nullable List<Distribution> components) {}

  Publisher(Ledger ledger, OpenRounds rounds, Tracks tracks, Alerts alerts) {
    this.ledger = ledger;
    this.rounds = rounds;
    this.tracks = tracks;
    this.alerts = alerts;
  }

  /** Publishes the pool of the latest forecasts, unless that is what was last published. */
  void publishIfChanged(OpenRound round) {
    rounds.stopWaiting(round.key());
    Draft draft = draft(round, OpenRound.NEVER);
    if (!draft.pooling.hasSameBasisAs(round.published())) {
      rounds.put(publish(round, draft));
    }
  }

  /** Fixes the pool of all forecasts issued before a time, while the window is as they knew it. */
  void sealBefore(long time) {
    for (OpenRounds.Slot slot = rounds.unsealedAfter(null);
        slot != null && slot.unsealedFrom() < time;
        slot = rounds.unsealedAfter(null)) {
      OpenRound round = rounds.require(slot.key());
      Draft draft = draft(round, time);
      round = round.sealedAs(draft.pooling, time);
      // With later forecasts in hand, publishing this pool would be a step back.
      if (round.unsealedFrom() == OpenRound.NEVER) {
        rounds.stopWaiting(round.key());
        round = publish(round, draft);
      }
      rounds.put(round);
    }
  }

  /** The pool that an outcome at this time scores, published if it has not been. */
  PoolRevision publishFinal(OpenRound round, long observedAt) {
    Draft draft = draft(round, observedAt);
    publish(round, draft);
    return draft.pooling;
  }

  private Draft draft(OpenRound round, long before) {
    List<OpenRound.Entry> entries = round.latestBefore(before);
    List<ForecastRef> forecasts = Lists.map(entries, OpenRound.Entry::filed);
    PoolRevision sealed = round.sealed();
    if (sealed != null && sealed.forecasts().equals(forecasts)) {
      return new Draft(sealed, null);
    }
    int horizon = round.key().horizon();
    long lessons = tracks.get(horizon).lessons();
    PoolRevision published = round.published();
    if (published != null
        && published.lessons() == lessons
        && published.forecasts().equals(forecasts)) {
      return new Draft(published, null);
    }
    long issuedAt = entries.stream().mapToLong(OpenRound.Entry::issuedAt).max().orElseThrow();
    RecentRows.Knowledge known = tracks.rows(horizon).knownAt(issuedAt);
    List<String> members = Lists.map(entries, OpenRound.Entry::member);
    RoundCombiner.Combined combined =
        ledger.pooler().combine(members, ledger.distributions().get(forecasts), known.history());
    return new Draft(
        new PoolRevision(forecasts, lessons, issuedAt, known.asOf(), combined.combination()),
        combined.components());
  }

  private OpenRound publish(OpenRound round, Draft draft) {
    PoolRevision pooling = draft.pooling;
    if (pooling.hasSameBasisAs(round.published())) {
      return round;
    }
    List<Distribution> components =
        draft.components != null
            ? draft.components
            : ledger
                .pooler()
                .components(pooling.combination(), ledger.distributions().get(pooling.forecasts()));
    ledger.emit(Reports.pooled(ledger, round, pooling, components));
    alerts.judgeDisagreement(round.key(), pooling);
    return round.publishedAs(pooling);
  }
}
