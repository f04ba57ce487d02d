package io.kernelpool.engine.rounds;

import static io.kernelpool.pool.round.PoolSettings.DEADLINE;

import io.kernelpool.core.math.Lists;
import io.kernelpool.engine.alerts.DisagreementAlerts;
import io.kernelpool.engine.result.PooledForecast;
import io.kernelpool.engine.series.Series;
import io.kernelpool.engine.series.Tracks;
import io.kernelpool.engine.state.open.ForecastRef;
import io.kernelpool.engine.state.open.OpenRound;
import io.kernelpool.engine.state.open.PoolRevision;
import io.kernelpool.engine.state.settled.RecentRows;
import io.kernelpool.engine.timers.RevisionPass;
import io.kernelpool.pool.RoundCombiner;
import io.kernelpool.pool.round.CombinedRound;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Pools open rounds, publishes each change as a revision, and seals them as outcomes pass. */
public record Publisher(
    Series series, Tracks tracks, BarTargets targets, DisagreementAlerts disagreement) {
  /** A pool, with its components if they are at hand. */
  private record Draft(PoolRevision pool, RoundCombiner.@Nullable Combined combined) {}

  /** Publishes a round that has all its members, and otherwise waits for them. */
  void publishWhenComplete(OpenRound round, long now) {
    if (round.isComplete()) {
      publishIfChanged(round);
    } else {
      series.waits().awaitMembers(round.key(), now + series.settings().get(DEADLINE).toMillis());
    }
  }

  /** Publishes a round again, if it has been published, whether or not its pool has changed. */
  void republish(OpenRound round) {
    if (round.published() != null) {
      series.rounds().put(send(round, draft(round, OpenRound.NEVER)));
    }
  }

  /** Publishes the pool of the latest forecasts, unless that is what was last published. */
  public void publishIfChanged(OpenRound round) {
    series.waits().stopAwaitingMembers(round.key());
    Draft draft = draft(round, OpenRound.NEVER);
    if (!draft.pool.hasSameBasisAs(round.published())) {
      series.rounds().put(publish(round, draft));
    }
  }

  /** As {@link #publishIfChanged}, unless passes of this level have revised the round enough. */
  public void revise(OpenRound round, int level) {
    PoolRevision published = round.published();
    if (level == RevisionPass.EVERY_ROUND || published == null) {
      publishIfChanged(round);
    } else if (published.lessons() != lessons(round)) {
      if (round.passRevisions() <= level) {
        publishIfChanged(round.revisedByPass());
      } else {
        series.waits().pass().skipped();
      }
    }
  }

  /** Fixes the pool of the forecasts issued before a time, while the window is as they knew it. */
  public void seal(OpenRound open, long time) {
    if (open.unsealedFrom() >= time) {
      return;
    }
    Draft draft = draft(open, time);
    OpenRound round = open.sealedAs(draft.pool, time);
    // With later forecasts in hand, publishing this pool would be a step back.
    if (round.unsealedFrom() == OpenRound.NEVER) {
      series.waits().stopAwaitingMembers(round.key());
      round = publish(round, draft);
    }
    series.rounds().put(round);
  }

  /** The pool that an outcome at this time scores, published if it has not been. */
  PoolRevision publishFinal(OpenRound round, long observedAt) {
    Draft draft = draft(round, observedAt);
    publish(round, draft);
    return draft.pool;
  }

  /** Both counts only rise, so their sum changes whenever either does. */
  private long lessons(OpenRound round) {
    return series.state().track(round.key().horizon()).places().lessons()
        + series.group().sharedMemory().lessons();
  }

  private Draft draft(OpenRound round, long before) {
    List<OpenRound.Entry> entries = round.latestBefore(before);
    List<ForecastRef> forecasts = Lists.map(entries, OpenRound.Entry::forecast);
    PoolRevision sealed = round.sealed();
    if (sealed != null && sealed.forecasts().equals(forecasts)) {
      return new Draft(sealed, null);
    }
    long lessons = lessons(round);
    PoolRevision published = round.published();
    if (published != null
        && published.lessons() == lessons
        && published.forecasts().equals(forecasts)) {
      return new Draft(published, null);
    }
    long issuedAt = Long.MIN_VALUE;
    for (OpenRound.Entry entry : entries) {
      issuedAt = Math.max(issuedAt, entry.issuedAt());
    }
    RecentRows.Knowledge known = tracks.knownAt(round.key().horizon(), issuedAt);
    RoundCombiner.Combined combined =
        series
            .combiner()
            .combine(
                Lists.map(entries, OpenRound.Entry::member),
                series.distributions(forecasts),
                known.history());
    series.remember(combined);
    Long asOf = known.asOf() == Long.MIN_VALUE ? null : known.asOf();
    return new Draft(
        new PoolRevision(forecasts, lessons, issuedAt, asOf, combined.combination()), combined);
  }

  private OpenRound publish(OpenRound round, Draft draft) {
    return draft.pool.hasSameBasisAs(round.published()) ? round : send(round, draft);
  }

  private OpenRound send(OpenRound round, Draft draft) {
    PoolRevision pool = draft.pool;
    CombinedRound combination = pool.combination();
    RoundCombiner.Combined combined =
        draft.combined != null
            ? draft.combined
            : new RoundCombiner.Combined(combination, series.components(pool));
    PooledForecast.Heading heading =
        new PooledForecast.Heading(
            series.roundId(round.key().horizon(), round.key().target()),
            round.nextRevision(),
            pool.issuedAt(),
            pool.asOf(),
            round.missingAmong(combination.members()));
    series.emit(
        PooledForecast.of(heading, combined, series.combiner(), targets.startPrice(round.key())));
    disagreement.judge(round.key(), pool);
    return round.publishedAs(pool);
  }
}
