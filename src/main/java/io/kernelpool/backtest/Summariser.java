package io.kernelpool.backtest;

import io.kernelpool.engine.Settings;
import io.kernelpool.event.Scores;
import io.kernelpool.event.TrackId;
import io.kernelpool.pool.PoolSettings;
import java.io.Closeable;
import java.io.IOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Builds a backtest's summary from its scores. */
public final class Summariser implements Closeable {
  private final Settings settings;
  private final long from;
  private final long until;
  private final SortedMap<TrackId, Pending> tracks = new TreeMap<>();
  private final SpillFile spill = new SpillFile();

  /** A track's totals, and the rounds that are held back from them while they can be corrected. */
  private record Pending(TrackTotals totals, Map<String, Held> recent) {}

  private record Held(Scores scores, boolean covered) {}

  /** Covers the rounds first observed from {@code from} to just before {@code until}. */
  public Summariser(Settings settings, long from, long until) {
    this.settings = settings;
    this.from = from;
    this.until = until;
  }

  public void add(Scores scores) {
    PoolSettings own = settings.of(scores.round().series());
    Pending track =
        tracks.computeIfAbsent(
            scores.round().track(),
            id -> new Pending(new TrackTotals(id, own, scores, spill), new LinkedHashMap<>()));
    String target = scores.round().target();
    if (scores.revision() > 0) {
      track.recent.computeIfPresent(target, (key, held) -> new Held(scores, held.covered));
      return;
    }
    track.recent.put(
        target, new Held(scores, from <= scores.observedAt() && scores.observedAt() < until));
    release(track, own.revisable());
  }

  private static void release(Pending track, int keep) {
    for (Iterator<Held> oldest = track.recent.values().iterator();
        track.recent.size() > keep;
        oldest.remove()) {
      Held held = oldest.next();
      if (held.covered) {
        track.totals.add(held.scores);
      }
    }
  }

  public Summary finish() {
    tracks.values().forEach(track -> release(track, 0));
    return new Summary(
        tracks.values().stream()
            .map(Pending::totals)
            .filter(TrackTotals::hasRounds)
            .map(TrackTotals::summary)
            .toList());
  }

  @Override
  public void close() throws IOException {
    spill.close();
  }
}
