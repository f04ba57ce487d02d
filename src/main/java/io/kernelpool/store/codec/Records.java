package io.kernelpool.store.codec;

import io.kernelpool.core.bytes.ByteReader;
import io.kernelpool.core.bytes.ByteWriter;
import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.bytes.StoreFailure;
import io.kernelpool.engine.state.undo.LazyMap;
import java.util.Arrays;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One owner's records of one kind.
 *
 * <pre>key:  tag (1 byte)   owner (length, UTF-8)   the record's own key</pre>
 */
public record Records<K, V>(
    ByteStore store, char tag, String owner, Codec<K> keys, Codec<V> values) {
  /** The owner that a key names. */
  public static String ownerOf(byte[] key) {
    ByteReader in = new ByteReader(key);
    in.getByte();
    return in.getText();
  }

  private byte[] address(K key) {
    return ByteWriter.bytesOf(out -> out.putByte(tag).putText(owner).put(keys, key));
  }

  public @Nullable V get(K key) {
    try {
      byte[] stored = store.get(address(key));
      return stored == null ? null : values.decode(stored);
    } catch (RuntimeException problem) {
      throw new StoreFailure(problem);
    }
  }

  public V require(K key) {
    V value = get(key);
    if (value == null) {
      throw new StoreFailure(
          "The state of " + owner + " refers to a missing record: " + tag + " " + key);
    }
    return value;
  }

  /** A null value deletes the record. */
  public void put(K key, @Nullable V value) {
    store.put(address(key), value == null ? null : values.encode(value));
  }

  /** Slow, as it wades through deleted keys: meant for when the owner is loaded. */
  public void forEach(BiConsumer<K, V> visitor) {
    byte[] prefix = ByteWriter.bytesOf(out -> out.putByte(tag).putText(owner));
    store.scanPrefix(
        prefix,
        prefix,
        (key, value) -> {
          byte[] own = Arrays.copyOfRange(key, prefix.length, key.length);
          visitor.accept(new ByteReader(own).get(keys), values.decode(value));
          return true;
        });
  }

  /** Writes a map's changes, and lets go of its values. */
  public void archive(LazyMap<K, V> map) {
    save(map);
    map.release();
  }

  public void save(LazyMap<K, V> map) {
    map.takeChanges((key, before, after) -> put(key, after));
  }
}
