package io.kernelpool.state;

import java.util.function.ToIntFunction;

/** Where one series' tables live. */
public interface Storage {
  /** The table with a tag, which is part of the stored format. */
  <K, V> Table<K, V> table(char tag, Codec<K> keys, Codec<V> values);

  /** Derived values, any of which may be gone at the next read. */
  <K, V> Slots<K, V> cache(char tag, Codec<K> keys, ToIntFunction<V> bytes);
}
