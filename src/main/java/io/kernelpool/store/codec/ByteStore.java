package io.kernelpool.store.codec;

import java.util.Arrays;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** A key-value store, in the order of its keys' unsigned bytes. */
public interface ByteStore {
  byte @Nullable [] get(byte[] key);

  /** A null value deletes the key. */
  void put(byte[] key, byte @Nullable [] value);

  /** Visits the entries from one key up to another, both included, while the visitor says so. */
  void scan(byte[] from, byte[] to, BiPredicate<byte[], byte[]> visitor);

  /** As {@link #scan}, from a key to the last that has a prefix. */
  default void scanPrefix(byte[] prefix, byte[] from, BiPredicate<byte[], byte[]> visitor) {
    int last = prefix.length - 1;
    while (prefix[last] == (byte) 0xff) {
      last--;
    }
    byte[] beyond = Arrays.copyOf(prefix, last + 1);
    beyond[last]++;
    scan(from, beyond, (key, value) -> !Arrays.equals(key, beyond) && visitor.test(key, value));
  }
}
