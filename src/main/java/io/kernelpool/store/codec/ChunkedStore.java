package io.kernelpool.store.codec;

import static java.util.Objects.requireNonNull;

import io.kernelpool.core.bytes.ByteWriter;
import io.kernelpool.core.bytes.Codec;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Splits values that would outgrow a Kafka record.
 *
 * <pre>
 * key              the byte 127, which no format version will be
 * 0xFE key         how many chunks there are
 * 0xFD key index   a chunk
 * </pre>
 */
public final class ChunkedStore implements ByteStore {
  private static final byte[] SPLIT = {127};

  // Neither can start a tag or a name in UTF-8.
  private static final byte COUNT = (byte) 0xFE;
  private static final byte CHUNK = (byte) 0xFD;

  private final ByteStore store;
  private final int largestValue;

  /** Kept in memory, so that a write need not first read what it replaces. */
  private final Map<ByteBuffer, Integer> chunkCounts = new HashMap<>();

  public ChunkedStore(ByteStore store, int largestValue) {
    this.store = store;
    this.largestValue = largestValue;
    byte[] counts = {COUNT};
    store.scanPrefix(
        counts,
        counts,
        (key, count) -> {
          chunkCounts.put(ByteBuffer.wrap(key, 1, key.length - 1), Codec.INT.decode(count));
          return true;
        });
  }

  /** Whether a stored value only stands for its chunks. */
  public static boolean isSplit(byte[] value) {
    return Arrays.equals(value, SPLIT);
  }

  public static boolean isOwnKey(byte[] key) {
    return key[0] == COUNT || key[0] == CHUNK;
  }

  /** The key whose value starts under this one, or null if this is no first chunk. */
  public static byte @Nullable [] keyOfFirstChunk(byte[] storedKey) {
    if (storedKey[0] != CHUNK) {
      return null;
    }
    byte[] key = Arrays.copyOfRange(storedKey, 1, storedKey.length - Long.BYTES);
    return Arrays.equals(storedKey, chunkKey(key, 0)) ? key : null;
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    byte[] value = store.get(key);
    return value == null ? null : whole(key, value);
  }

  private byte[] whole(byte[] key, byte[] value) {
    if (!isSplit(value)) {
      return value;
    }
    int count = Codec.INT.decode(requireNonNull(store.get(countKey(key))));
    return ByteWriter.bytesOf(
        out -> {
          for (int index = 0; index < count; index++) {
            out.putRaw(requireNonNull(store.get(chunkKey(key, index))));
          }
        });
  }

  @Override
  public void put(byte[] key, byte @Nullable [] value) {
    Integer before = chunkCounts.isEmpty() ? null : chunkCounts.remove(ByteBuffer.wrap(key));
    int count = 0;
    if (value != null && value.length > largestValue) {
      for (int from = 0; from < value.length; from += largestValue) {
        int to = Math.min(value.length, from + largestValue);
        store.put(chunkKey(key, count++), Arrays.copyOfRange(value, from, to));
      }
      chunkCounts.put(ByteBuffer.wrap(key), count);
    }
    store.put(key, count == 0 ? value : SPLIT);
    if (before != null || count > 0) {
      store.put(countKey(key), count == 0 ? null : Codec.INT.encode(count));
    }
    for (int index = count; before != null && index < before; index++) {
      store.put(chunkKey(key, index), null);
    }
  }

  @Override
  public void scan(byte[] from, byte[] to, BiPredicate<byte[], byte[]> visitor) {
    store.scan(from, to, (key, value) -> visitor.test(key, whole(key, value)));
  }

  private static byte[] countKey(byte[] key) {
    return ByteWriter.bytesOf(out -> out.putByte(COUNT).putRaw(key));
  }

  private static byte[] chunkKey(byte[] key, int index) {
    return ByteWriter.bytesOf(out -> out.putByte(CHUNK).putRaw(key).putFixed(index));
  }
}
