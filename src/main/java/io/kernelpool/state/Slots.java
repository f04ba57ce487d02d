package io.kernelpool.state;

import org.jspecify.annotations.Nullable;

/** Values by key. */
public interface Slots<K, V> {
  @Nullable V get(K key);

  void put(K key, V value);

  void delete(K key);
}
