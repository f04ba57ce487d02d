package io.kernelpool.state;

import java.util.function.Consumer;

/** A map that belongs to one series and may live on disk. */
public interface Table<K, V> extends Slots<K, V> {
  /** Visits every value, in no particular order. Slow: meant for when a series is loaded. */
  void forEach(Consumer<V> visitor);

  /** Says that a value is unlikely to be read again, so that no cache need keep it. */
  default void release(K key) {}

  /** The value under a key that other state refers to. */
  default V require(K key) {
    V value = get(key);
    if (value == null) {
      throw new IllegalStateException("The stored state refers to a missing entry: " + key);
    }
    return value;
  }
}
