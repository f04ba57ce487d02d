package io.kernelpool.app.summary;

import static io.kernelpool.pool.round.PoolSettings.REVISABLE;

import io.kernelpool.app.totals.OverallTally;
import io.kernelpool.core.id.TrackId;
import io.kernelpool.core.text.Period;
import io.kernelpool.engine.result.PooledForecast;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.price.risk.RiskBacktest;
import java.io.Closeable;
import java.io.IOException;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Builds a backtest's summary from its scores. */
public final class Summariser implements Closeable {
  private final Settings settings;
  private final Period period;
  private final SortedMap<TrackId, Pending> tracks = new TreeMap<>();
  private final Map<TrackId, RiskTotals> risks = new HashMap<>();
  private final Cautions cautions = new Cautions();
  private final SpillFile spill = new SpillFile();
  private final LongSummaryStatistics times = new LongSummaryStatistics();

  /** A track's totals, and the rounds that are held back from them while they can be corrected. */
  private record Pending(TrackTotals totals, Map<String, Held> recent) {}

  /** A round's newest scores, and when its first outcome was observed. */
  private record Held(Scores scores, long observedAt) {}

  /** Covers the rounds first observed in a period. */
  public Summariser(Settings settings, Period period) {
    this.settings = settings;
    this.period = period;
  }

  /** Takes each revision of a round, ahead of its scores. */
  public void add(PooledForecast pooled) {
    if (!pooled.risk().isEmpty()) {
      risks
          .computeIfAbsent(pooled.round().track(), id -> new RiskTotals(pooled.risk()))
          .add(pooled);
    }
  }

  /** Notes a member that may have seen the outcome, and returns whether that is news. */
  public boolean addLeak(String member) {
    return cautions.addLeak(member);
  }

  public void add(Scores scores) {
    PoolSettings own = settings.of(scores.round().series());
    Pending track =
        tracks.computeIfAbsent(
            scores.round().track(),
            id -> new Pending(new TrackTotals(id, own, scores, spill), new LinkedHashMap<>()));
    String target = scores.round().target();
    if (scores.revision() > 0) {
      track.recent.computeIfPresent(target, (key, held) -> new Held(scores, held.observedAt));
      return;
    }
    track.recent.put(target, new Held(scores, scores.observedAt()));
    release(track, own.get(REVISABLE));
  }

  private void release(Pending track, int keep) {
    for (Iterator<Held> oldest = track.recent.values().iterator();
        track.recent.size() > keep;
        oldest.remove()) {
      Held held = oldest.next();
      boolean covered = period.covers(held.observedAt);
      RiskTotals risk = risks.get(held.scores.round().track());
      if (risk != null) {
        risk.add(held.scores, covered);
      }
      if (covered) {
        track.totals.add(held.scores, held.observedAt);
        times.accept(held.observedAt);
      }
    }
  }

  public Summary finish() {
    tracks.values().forEach(track -> release(track, 0));
    List<TrackTotals> settled =
        tracks.values().stream().map(Pending::totals).filter(TrackTotals::hasRounds).toList();
    if (settled.isEmpty()) {
      return new Summary(null, List.of());
    }
    GainsByTime gains = new GainsByTime(times.getMin(), times.getMax());
    Map<String, OverallTally> schemes = new LinkedHashMap<>();
    Map<String, OverallTally> members = new LinkedHashMap<>();
    settled.forEach(track -> track.finish(schemes, members, cautions));
    settled.forEach(track -> track.addGains(schemes, gains));
    List<String> unlike =
        Stream.concat(schemes.entrySet().stream(), members.entrySet().stream())
            .filter(each -> each.getValue().hasUnlikeTrack())
            .map(Map.Entry::getKey)
            .toList();
    List<Summary.TrackSummary> summaries =
        tracks.entrySet().stream()
            .filter(track -> track.getValue().totals.hasRounds())
            .map(track -> track.getValue().totals.summary(riskOf(track.getKey())))
            .toList();
    return new Summary(
        Overall.of(summaries, schemes, members, gains, cautions.sentences(unlike)), summaries);
  }

  private List<RiskBacktest.Summary> riskOf(TrackId track) {
    RiskTotals risk = risks.get(track);
    return risk == null ? List.of() : risk.summary();
  }

  @Override
  public void close() throws IOException {
    spill.close();
  }
}
