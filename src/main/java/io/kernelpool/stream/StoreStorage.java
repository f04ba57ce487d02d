package io.kernelpool.stream;

import io.kernelpool.state.ByteReader;
import io.kernelpool.state.ByteWriter;
import io.kernelpool.state.Codec;
import io.kernelpool.state.Journal;
import io.kernelpool.state.Slots;
import io.kernelpool.state.Storage;
import io.kernelpool.state.Table;
import io.kernelpool.state.Tables;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * A series' tables in a Streams store, written through a cache.
 *
 * <pre>key:  table tag (1 byte)   series (length, UTF-8)   the table's own key</pre>
 */
final class StoreStorage implements Storage {
  /** Decoded values take about this many times their stored size. */
  private static final int HEAP_PER_STORED_BYTE = 4;

  private final KeyValueStore<Bytes, byte[]> store;
  private final StateCache.Scope cache;
  private final String series;

  StoreStorage(KeyValueStore<Bytes, byte[]> store, StateCache.Scope cache, String series) {
    this.store = store;
    this.cache = cache;
    this.series = series;
  }

  static Set<String> storedSeries(KeyValueStore<Bytes, byte[]> store) {
    Set<String> names = new LinkedHashSet<>();
    for (char tag : new char[] {Tables.HEAD, Journal.TAG}) {
      scan(
          store,
          new byte[] {(byte) tag},
          entry -> {
            ByteReader key = new ByteReader(entry.key.get());
            key.getByte();
            names.add(key.getText());
          });
    }
    return names;
  }

  private static void scan(
      KeyValueStore<Bytes, byte[]> store,
      byte[] prefix,
      Consumer<KeyValue<Bytes, byte[]>> visitor) {
    try (KeyValueIterator<Bytes, byte[]> entries =
        store.prefixScan(prefix, new ByteArraySerializer())) {
      entries.forEachRemaining(visitor);
    }
  }

  @Override
  public <K, V> Table<K, V> table(char tag, Codec<K> keys, Codec<V> values) {
    return new CachedTable<>(tag, keys, values);
  }

  @Override
  public <K, V> Table<K, V> archive(char tag, Codec<K> keys, Codec<V> values) {
    return new StoredTable<>(tag, keys, values);
  }

  @Override
  public <K, V> Slots<K, V> cache(char tag, ToIntFunction<V> bytes) {
    StateCache.Shelf<K, V> shelf = cache.shelf(tag, series);
    return new Slots<>() {
      @Override
      public @Nullable V get(K key) {
        return shelf.get(key);
      }

      @Override
      public void put(K key, V value) {
        shelf.put(key, value, bytes.applyAsInt(value));
      }

      @Override
      public void delete(K key) {
        shelf.remove(key);
      }
    };
  }

  private class StoredTable<K, V> implements Table<K, V> {
    private final byte[] prefix;
    private final Codec<K> keys;
    final Codec<V> values;

    StoredTable(char tag, Codec<K> keys, Codec<V> values) {
      this.prefix = ByteWriter.bytesOf(out -> out.putByte(tag).putText(series));
      this.keys = keys;
      this.values = values;
    }

    final Bytes address(K key) {
      return Bytes.wrap(ByteWriter.bytesOf(out -> out.putRaw(prefix).put(keys, key)));
    }

    @Override
    public @Nullable V get(K key) {
      byte[] stored = store.get(address(key));
      return stored == null ? null : values.decode(stored);
    }

    @Override
    public void put(K key, V value) {
      store.put(address(key), values.encode(value));
    }

    @Override
    public void delete(K key) {
      // Unlike the store's delete, this does not read the old value first.
      store.put(address(key), null);
    }

    @Override
    public List<V> requireRun(List<K> run) {
      List<V> found = new ArrayList<>(run.size());
      if (!run.isEmpty()) {
        try (KeyValueIterator<Bytes, byte[]> entries =
            store.range(address(run.get(0)), address(run.get(run.size() - 1)))) {
          entries.forEachRemaining(entry -> found.add(values.decode(entry.value)));
        }
      }
      // One by one, a missing entry is named.
      return found.size() == run.size() ? found : Table.super.requireRun(run);
    }

    @Override
    public void forEach(Consumer<V> visitor) {
      scan(store, prefix, entry -> visitor.accept(values.decode(entry.value)));
    }
  }

  private final class CachedTable<K, V> extends StoredTable<K, V> {
    private final StateCache.Shelf<K, V> shelf;

    CachedTable(char tag, Codec<K> keys, Codec<V> values) {
      super(tag, keys, values);
      shelf = cache.shelf(tag, series);
    }

    @Override
    public @Nullable V get(K key) {
      V value = shelf.get(key);
      byte[] stored = value == null ? store.get(address(key)) : null;
      if (stored != null) {
        value = values.decode(stored);
        shelf.put(key, value, HEAP_PER_STORED_BYTE * stored.length);
      }
      return value;
    }

    @Override
    public void put(K key, V value) {
      byte[] stored = values.encode(value);
      store.put(address(key), stored);
      shelf.put(key, value, HEAP_PER_STORED_BYTE * stored.length);
    }

    @Override
    public void delete(K key) {
      super.delete(key);
      release(key);
    }

    @Override
    public void release(K key) {
      shelf.remove(key);
    }
  }
}
