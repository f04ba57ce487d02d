package io.kernelpool.app.backtest;

import io.kernelpool.core.id.RoundId;
import io.kernelpool.core.id.TrackId;
import io.kernelpool.core.text.Times;
import io.kernelpool.engine.result.PooledForecast;
import java.time.Instant;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Something of each round that has been pooled and not yet scored. */
final class Unsettled<T> {
  private final Map<TrackId, Map<String, T>> tracks = new LinkedHashMap<>();
  private final Set<TrackId> ofBars = new HashSet<>();

  void put(PooledForecast pooled, T value) {
    TrackId track = pooled.round().track();
    tracks.computeIfAbsent(track, key -> new LinkedHashMap<>()).put(pooled.round().target(), value);
    if (pooled.price() != null) {
      ofBars.add(track);
    }
  }

  /**
   * Takes a round out. Bars settle in order, so earlier ones that are still here had no price: they
   * go to {@code passed} with their series, and a sparse feed does not fill memory with them.
   */
  @Nullable T settle(RoundId round, BiConsumer<String, T> passed) {
    Map<String, T> open = tracks.get(round.track());
    T value = open == null ? null : open.remove(round.target());
    Instant bar = ofBars.contains(round.track()) ? Times.parse(round.target()) : null;
    if (open != null && bar != null) {
      for (Iterator<Map.Entry<String, T>> rounds = open.entrySet().iterator(); rounds.hasNext(); ) {
        Map.Entry<String, T> oldest = rounds.next();
        Instant start = Times.parse(oldest.getKey());
        if (start == null || !start.isBefore(bar)) {
          break;
        }
        passed.accept(round.series(), oldest.getValue());
        rounds.remove();
      }
    }
    return value;
  }

  /** Each with its series. */
  void forEach(BiConsumer<String, T> action) {
    tracks.forEach(
        (track, open) -> open.values().forEach(value -> action.accept(track.series(), value)));
  }
}
