package io.kernelpool.stream;

import io.kernelpool.state.ByteReader;
import io.kernelpool.state.ByteWriter;
import io.kernelpool.state.Codec;
import io.kernelpool.state.Slots;
import io.kernelpool.state.Storage;
import io.kernelpool.state.Table;
import io.kernelpool.state.Tables;
import java.util.LinkedHashSet;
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
  private static final int HEAP_PER_STORED_BYTE = 3;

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
    scan(
        store,
        new byte[] {Tables.HEAD},
        entry -> {
          ByteReader key = new ByteReader(entry.key.get());
          key.getByte();
          names.add(key.getText());
        });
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

  private ByteWriter prefix(char tag) {
    return new ByteWriter().putByte(tag).putText(series);
  }

  /** A tag is only ever used with one type of value. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  private static <V> @Nullable V valueOf(StateCache.@Nullable Entry entry) {
    return entry == null ? null : (V) entry.value();
  }

  @Override
  public <K, V> Table<K, V> table(char tag, Codec<K> keys, Codec<V> values) {
    return new Table<>() {
      @Override
      public @Nullable V get(K key) {
        Bytes address = address(key);
        StateCache.Entry entry = cache.get(address);
        if (entry == null) {
          byte[] stored = store.get(address);
          entry =
              stored == null
                  ? new StateCache.Entry(null, 0)
                  : new StateCache.Entry(
                      values.decode(stored), HEAP_PER_STORED_BYTE * stored.length);
          cache.put(address, entry);
        }
        return valueOf(entry);
      }

      @Override
      public void put(K key, V value) {
        Bytes address = address(key);
        byte[] stored = values.encode(value);
        store.put(address, stored);
        cache.put(address, new StateCache.Entry(value, HEAP_PER_STORED_BYTE * stored.length));
      }

      @Override
      public void delete(K key) {
        Bytes address = address(key);
        // Unlike delete, this does not read the old value first.
        store.put(address, null);
        cache.remove(address);
      }

      @Override
      public void forEach(Consumer<V> visitor) {
        scan(store, prefix(tag).toArray(), entry -> visitor.accept(values.decode(entry.value)));
      }

      private Bytes address(K key) {
        return Bytes.wrap(prefix(tag).put(keys, key).toArray());
      }
    };
  }

  @Override
  public <K, V> Slots<K, V> cache(char tag, Codec<K> keys, ToIntFunction<V> bytes) {
    return new Slots<>() {
      @Override
      public @Nullable V get(K key) {
        return valueOf(cache.get(address(key)));
      }

      @Override
      public void put(K key, V value) {
        cache.put(address(key), new StateCache.Entry(value, bytes.applyAsInt(value)));
      }

      @Override
      public void delete(K key) {
        cache.remove(address(key));
      }

      private Bytes address(K key) {
        return Bytes.wrap(prefix(tag).put(keys, key).toArray());
      }
    };
  }
}
