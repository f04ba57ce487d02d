package io.kernelpool.state;

import io.kernelpool.distribution.Lists;
import java.util.List;
import java.util.function.Consumer;

/** A map that belongs to one series and may live on disk. */
public interface Table<K, V> extends Slots<K, V> {
  /** Visits every value, in no particular order. Slow: meant for when a series is loaded. */
  void forEach(Consumer<V> visitor);

  /** Says that a value is unlikely to be read again, so that no cache need keep it. */
  default void release(K key) {}

  /**
   * The values under keys that follow one another in the order of their bytes, with none between.
   */
  default List<V> requireRun(List<K> keys) {
    return Lists.map(keys, this::require);
  }

  /** The value under a key that other state refers to. */
  default V require(K key) {
    V value = get(key);
    if (value == null) {
      throw new IllegalStateException("The stored state refers to a missing entry: " + key);
    }
    return value;
  }
}
