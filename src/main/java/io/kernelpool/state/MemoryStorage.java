package io.kernelpool.state;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Tables on the heap, for backtests. Nothing is encoded. */
public final class MemoryStorage implements Storage {
  @Override
  public <K, V> Table<K, V> table(char tag, Codec<K> keys, Codec<V> values) {
    return new MapTable<>();
  }

  @Override
  public <K, V> Slots<K, V> cache(char tag, ToIntFunction<V> bytes) {
    return new MapTable<>();
  }

  private static final class MapTable<K, V> implements Table<K, V> {
    private final Map<K, V> entries = new HashMap<>();

    @Override
    public @Nullable V get(K key) {
      return entries.get(key);
    }

    @Override
    public void put(K key, V value) {
      entries.put(key, value);
    }

    @Override
    public void delete(K key) {
      entries.remove(key);
    }

    @Override
    public void forEach(Consumer<V> visitor) {
      List.copyOf(entries.values()).forEach(visitor);
    }
  }
}
