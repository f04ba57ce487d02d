package io.kernelpool.state;

import java.util.function.ToIntFunction;

/** Where one series' tables live. */
public interface Storage {
  /** The table with a tag, which is part of the stored format. */
  <K, V> Table<K, V> table(char tag, Codec<K> keys, Codec<V> values);

  /** As {@link #table}, for values that are seldom read and so not worth a place in a cache. */
  default <K, V> Table<K, V> archive(char tag, Codec<K> keys, Codec<V> values) {
    return table(tag, keys, values);
  }

  /** Derived values, any of which may be gone at the next read. */
  <K, V> Slots<K, V> cache(char tag, ToIntFunction<V> bytes);
}
