package io.kernelpool.stream;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.kernelpool.engine.Series;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * Decoded state under one budget for all tasks. The store always has the same, so no result depends
 * on what is here.
 */
final class StateCache {
  private static final int ENTRY_OVERHEAD = 200;

  private final Cache<SeriesKey, Series> series;
  private final Cache<ValueKey, Entry> values;

  private record SeriesKey(Scope scope, String name) {}

  private record ValueKey(Scope scope, Bytes key) {}

  /** A value, or the knowledge that there is none. */
  record Entry(@Nullable Object value, int bytes) {}

  StateCache(long budgetBytes) {
    series =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(budgetBytes / 3)
            .<SeriesKey, Series>weigher(
                (key, value) -> (int) Math.min(value.heapBytes(), budgetBytes / 12 + 1))
            .build();
    values =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(budgetBytes * 2 / 3)
            .<ValueKey, Entry>weigher((key, value) -> ENTRY_OVERHEAD + value.bytes)
            .build();
  }

  Scope newScope() {
    return new Scope();
  }

  /** One task's part of the cache. */
  final class Scope {
    @Nullable Series series(String name) {
      return series.getIfPresent(new SeriesKey(this, name));
    }

    void keep(String name, Series engine) {
      series.put(new SeriesKey(this, name), engine);
    }

    @Nullable Entry get(Bytes key) {
      return values.getIfPresent(new ValueKey(this, key));
    }

    void put(Bytes key, Entry entry) {
      values.put(new ValueKey(this, key), entry);
    }

    void remove(Bytes key) {
      values.invalidate(new ValueKey(this, key));
    }

    void close() {
      series.asMap().keySet().removeIf(key -> key.scope == this);
      values.asMap().keySet().removeIf(key -> key.scope == this);
    }
  }
}
