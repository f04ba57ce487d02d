package io.kernelpool.app.view;

import io.kernelpool.core.id.RoundId;
import io.kernelpool.core.id.TrackId;
import io.kernelpool.core.text.Period;
import io.kernelpool.wire.Published;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Passes on the results of the rounds that were first observed in a period, as the summary counts
 * them, and the alerts that held during it. Open rounds belong to a period that has no end.
 */
final class PeriodFilter {
  private final Period period;
  private final Consumer<Published> out;
  private final Map<RoundId, Published.PooledRecord> unsettled = new LinkedHashMap<>();

  /** When each track's first round in the period was issued. */
  private final Map<TrackId, Instant> shown = new HashMap<>();

  /** By track, the alerts that were raised before it was first shown and have not cleared. */
  private final Map<TrackId, Map<List<String>, Published.AlertRecord>> raised = new HashMap<>();

  PeriodFilter(Period period, Consumer<Published> out) {
    this.period = period;
    this.out = out;
  }

  void add(Published result) {
    if (period.equals(Period.ALL)) {
      out.accept(result);
    } else if (result instanceof Published.PooledRecord pool) {
      unsettled.put(new RoundId(pool.series(), pool.horizon(), pool.target()), pool);
    } else if (result instanceof Published.ScoresRecord scores) {
      add(scores);
    } else if (result instanceof Published.AlertRecord alert) {
      add(alert);
    }
  }

  private void add(Published.ScoresRecord scores) {
    if (scores.revision() > 0) {
      // A board ignores the correction of a round that it does not have.
      if (shown.containsKey(trackOf(scores))) {
        out.accept(scores);
      }
      return;
    }
    Published.PooledRecord pool =
        unsettled.remove(new RoundId(scores.series(), scores.horizon(), scores.target()));
    if (pool != null && period.covers(scores.observedAt().toEpochMilli())) {
      show(pool);
      out.accept(scores);
    }
  }

  private void add(Published.AlertRecord alert) {
    if (alert.at().toEpochMilli() >= period.until()) {
      return;
    }
    if (shown.containsKey(trackOf(alert))) {
      out.accept(alert);
    } else {
      raised
          .computeIfAbsent(trackOf(alert), track -> new LinkedHashMap<>())
          .compute(
              List.of(alert.kind(), alert.subjectType(), alert.subject()),
              (condition, earlier) -> alert.raises() ? alert : null);
    }
  }

  private void show(Published.PooledRecord pool) {
    if (shown.putIfAbsent(trackOf(pool), pool.issuedAt()) == null) {
      raised.getOrDefault(trackOf(pool), Map.of()).values().forEach(out);
      raised.remove(trackOf(pool));
    }
    out.accept(pool);
  }

  /** Call after the last result. */
  void finish() {
    if (period.until() == Long.MAX_VALUE) {
      unsettled.values().stream().filter(this::isOfPeriod).toList().forEach(this::show);
    }
    unsettled.clear();
  }

  /** A training round whose outcome never came is open too. */
  private boolean isOfPeriod(Published.PooledRecord open) {
    return period.covers(open.issuedAt().toEpochMilli())
        || !open.issuedAt().isBefore(shown.getOrDefault(trackOf(open), Instant.MAX));
  }

  private static TrackId trackOf(Published result) {
    return new TrackId(result.series(), result.horizon());
  }
}
