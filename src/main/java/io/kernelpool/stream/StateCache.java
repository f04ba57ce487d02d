package io.kernelpool.stream;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.kernelpool.engine.StoredSeries;
import org.jspecify.annotations.Nullable;

/**
 * Decoded state under one budget for all tasks. All of it can be rebuilt from the store, so no
 * result depends on what is here.
 */
final class StateCache {
  private static final int ENTRY_OVERHEAD = 200;

  private final Cache<Address, Entry> entries;
  private final int heaviestSeries;

  private record Address(Scope scope, char tag, String series, Object key) {}

  private record Entry(Object value, int bytes) {}

  StateCache(long budgetBytes) {
    entries =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(budgetBytes)
            .<Address, Entry>weigher((address, entry) -> ENTRY_OVERHEAD + entry.bytes)
            .build();
    heaviestSeries = (int) Math.min(Integer.MAX_VALUE / 2, budgetBytes / 16);
  }

  Scope newScope() {
    return new Scope();
  }

  /** One task's part of the cache. */
  final class Scope {
    private static final char ENGINES = 'E';

    private final Shelf<String, StoredSeries> engines = shelf(ENGINES, "");

    /** The values of one table of one series. A tag must only ever be used with one type. */
    <K, V> Shelf<K, V> shelf(char tag, String series) {
      return new Shelf<>(entries, this, tag, series);
    }

    @Nullable StoredSeries series(String name) {
      return engines.get(name);
    }

    /**
     * A series with a huge backlog is counted light: reopening it for each event would never end.
     */
    void keep(String name, StoredSeries engine) {
      engines.put(name, engine, Math.min(engine.series().heapBytes(), heaviestSeries));
    }

    void close() {
      entries.asMap().keySet().removeIf(address -> address.scope == this);
    }
  }

  /** A typed view of some entries. */
  static final class Shelf<K, V> {
    private final Cache<Address, Entry> entries;
    private final Scope scope;
    private final char tag;
    private final String series;

    private Shelf(Cache<Address, Entry> entries, Scope scope, char tag, String series) {
      this.entries = entries;
      this.scope = scope;
      this.tag = tag;
      this.series = series;
    }

    @SuppressWarnings("unchecked") // Only this shelf's put writes under its tag.
    @Nullable V get(K key) {
      Entry entry = entries.getIfPresent(new Address(scope, tag, series, key));
      return entry == null ? null : (V) entry.value;
    }

    void put(K key, V value, int bytes) {
      entries.put(new Address(scope, tag, series, key), new Entry(value, bytes));
    }

    void remove(K key) {
      entries.invalidate(new Address(scope, tag, series, key));
    }
  }
}
