package io.kernelpool.app.view;

import io.kernelpool.wire.Published;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Which series' events keep being rejected. Times are those at which results were written. */
final class RejectionBook {
  /**
   * From trials: rejections go on if there are this many among a series' last few published rounds.
   */
  private static final int MANY = 5;

  private static final int FEW_ROUNDS = 20;

  /** A producer that makes names up must not fill the memory. */
  private static final int MOST_UNPUBLISHED = 1000;

  private final Map<String, Entry> bySeries = new HashMap<>();
  private final Set<String> unpublished = new LinkedHashSet<>();

  /** The latest times of some results. Topics are read in no common order. */
  private static final class Latest {
    private final long[] times;

    Latest(int count) {
      times = new long[count];
      Arrays.fill(times, Long.MIN_VALUE);
    }

    void add(long time) {
      if (time > times[0]) {
        times[0] = time;
        Arrays.sort(times);
      }
    }

    long oldest() {
      return times[0];
    }

    long newest() {
      return times[times.length - 1];
    }
  }

  private static final class Entry {
    private final Latest published = new Latest(FEW_ROUNDS);
    private final Latest rejected = new Latest(MANY);
    private long count;
    private Published.@Nullable RejectedRecord last;
  }

  void published(String series, long time) {
    bySeries.computeIfAbsent(series, name -> new Entry()).published.add(time);
    unpublished.remove(series);
  }

  void rejected(Published.RejectedRecord rejection, long time) {
    if (!bySeries.containsKey(rejection.series())) {
      unpublished.add(rejection.series());
    }
    Entry entry = bySeries.computeIfAbsent(rejection.series(), name -> new Entry());
    entry.last = time >= entry.rejected.newest() ? rejection : entry.last;
    entry.rejected.add(time);
    entry.count++;
    if (unpublished.size() > MOST_UNPUBLISHED) {
      String oldest = unpublished.iterator().next();
      unpublished.remove(oldest);
      bySeries.remove(oldest);
    }
  }

  /** Null unless they go on. */
  Views.@Nullable Rejections of(String series) {
    Entry entry = bySeries.get(series);
    if (entry == null
        || entry.last == null
        || entry.count < MANY
        || entry.rejected.oldest() < entry.published.oldest()) {
      return null;
    }
    return new Views.Rejections(
        series,
        entry.count,
        entry.rejected.oldest() >= entry.published.newest(),
        entry.last.reason(),
        entry.last.message());
  }

  /** Those that have stopped first. */
  List<Views.Rejections> all() {
    return bySeries.keySet().stream()
        .map(this::of)
        .filter(Objects::nonNull)
        .sorted(
            Comparator.comparing(Views.Rejections::stopped)
                .reversed()
                .thenComparing(Views.Rejections::series))
        .toList();
  }
}
