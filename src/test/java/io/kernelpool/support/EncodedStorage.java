package io.kernelpool.support;

import io.kernelpool.store.codec.ByteStore;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;

/** A store of bytes in memory: all that is left after a crash. */
public final class EncodedStorage implements ByteStore {
  private final NavigableMap<byte[], byte[]> entries = new TreeMap<>(Arrays::compareUnsigned);
  private long writes;
  private long reads;
  private int largestValue;

  /** How many puts and deletions there have been. */
  public long writes() {
    return writes;
  }

  /** How many values have been read. */
  public long reads() {
    return reads;
  }

  public int largestValue() {
    return largestValue;
  }

  public long bytes() {
    return entries.entrySet().stream()
        .mapToLong(each -> each.getKey().length + each.getValue().length)
        .sum();
  }

  /** The first byte of every key, in order. */
  public String tags() {
    return entries.keySet().stream()
        .map(key -> "" + (char) (key[0] & 0xff))
        .collect(Collectors.joining());
  }

  /** Every key and value, in hexadecimal. */
  public String contents() {
    StringBuilder text = new StringBuilder();
    entries.forEach(
        (key, value) ->
            text.append(
                HexFormat.of().formatHex(key) + " " + HexFormat.of().formatHex(value) + "\n"));
    return text.toString();
  }

  @Override
  public byte[] get(byte[] key) {
    reads++;
    return entries.get(key);
  }

  @Override
  public void put(byte[] key, byte[] value) {
    writes++;
    entries.compute(key, (any, old) -> value);
    largestValue = Math.max(largestValue, value == null ? 0 : value.length);
  }

  @Override
  public void scan(byte[] from, byte[] to, BiPredicate<byte[], byte[]> visitor) {
    for (var entry : new TreeMap<>(entries.subMap(from, true, to, true)).entrySet()) {
      reads++;
      if (!visitor.test(entry.getKey(), entry.getValue())) {
        return;
      }
    }
  }
}
