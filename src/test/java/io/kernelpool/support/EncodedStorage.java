package io.kernelpool.support;

import io.kernelpool.state.ByteWriter;
import io.kernelpool.state.Codec;
import io.kernelpool.state.MemoryStorage;
import io.kernelpool.state.Slots;
import io.kernelpool.state.Storage;
import io.kernelpool.state.Table;
import java.util.HexFormat;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;

/** Tables that hold only bytes and cache nothing, as after a crash. */
public final class EncodedStorage implements Storage {
  private final SortedMap<String, byte[]> entries = new TreeMap<>();
  private long writes;

  /** How many puts and deletions there have been. */
  public long writes() {
    return writes;
  }

  @Override
  public <K, V> Table<K, V> table(char tag, Codec<K> keys, Codec<V> values) {
    return new Table<>() {
      @Override
      public V get(K key) {
        byte[] stored = entries.get(address(key));
        return stored == null ? null : values.decode(stored);
      }

      @Override
      public void put(K key, V value) {
        writes++;
        entries.put(address(key), values.encode(value));
      }

      @Override
      public void delete(K key) {
        writes++;
        entries.remove(address(key));
      }

      @Override
      public void forEach(Consumer<V> visitor) {
        List.copyOf(entries.subMap(tag + ":", tag + ";").values())
            .forEach(stored -> visitor.accept(values.decode(stored)));
      }

      private String address(K key) {
        return tag + ":" + HexFormat.of().formatHex(ByteWriter.bytesOf(out -> out.put(keys, key)));
      }
    };
  }

  @Override
  public <K, V> Slots<K, V> cache(char tag, ToIntFunction<V> bytes) {
    return new MemoryStorage().cache(tag, bytes);
  }
}
