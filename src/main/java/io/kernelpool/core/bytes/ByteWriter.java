package io.kernelpool.core.bytes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElseGet;

import com.dynatrace.hash4j.hashing.Hashing;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Builds a value's bytes. Whole numbers are zigzag varints, as in Avro; doubles and hashes take
 * eight bytes, little-endian; a count precedes a sequence.
 */
public final class ByteWriter {
  static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /**
   * A large array is usually followed by a few small fields, which should not double the buffer.
   */
  private static final int HEADROOM = 1024;

  private static final int LONGEST_VARINT = 10;

  private static final int LARGEST_REUSED = 1 << 17;

  private static final ThreadLocal<@Nullable ByteWriter> SPARE = new ThreadLocal<>();

  private byte[] bytes = new byte[128];
  private int size;

  /** What some writing produces. */
  public static byte[] bytesOf(Consumer<ByteWriter> writing) {
    return written(writing, out -> Arrays.copyOf(out.bytes, out.size));
  }

  /** The XXH3 hash of what some writing produces. */
  public static long hashOf(Consumer<ByteWriter> writing) {
    return written(writing, out -> Hashing.xxh3_64().hashBytesToLong(out.bytes, 0, out.size));
  }

  /** Lends out the thread's writer. A nested call finds none, and makes its own. */
  private static <T> T written(Consumer<ByteWriter> writing, Function<ByteWriter, T> result) {
    ByteWriter out = requireNonNullElseGet(SPARE.get(), ByteWriter::new);
    SPARE.set(null);
    out.size = 0;
    writing.accept(out);
    SPARE.set(out.bytes.length <= LARGEST_REUSED ? out : null);
    return result.apply(out);
  }

  private ByteWriter() {}

  private void makeRoom(int more) {
    if (bytes.length - size < more) {
      bytes = Arrays.copyOf(bytes, bytes.length + Math.max(bytes.length, more + HEADROOM));
    }
  }

  public ByteWriter putByte(int value) {
    makeRoom(1);
    bytes[size++] = (byte) value;
    return this;
  }

  public ByteWriter putFlag(boolean value) {
    return putByte(value ? 1 : 0);
  }

  public ByteWriter putInt(int value) {
    return putLong(value);
  }

  public ByteWriter putLong(long value) {
    makeRoom(LONGEST_VARINT);
    long rest = (value << 1) ^ (value >> 63);
    for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
      bytes[size++] = (byte) (rest | 0x80);
    }
    bytes[size++] = (byte) rest;
    return this;
  }

  /** All eight bytes, for a hash or wherever the width must not vary. */
  public ByteWriter putFixed(long value) {
    makeRoom(Long.BYTES);
    LONGS.set(bytes, size, value);
    size += Long.BYTES;
    return this;
  }

  public ByteWriter putDouble(double value) {
    return putFixed(Double.doubleToRawLongBits(value));
  }

  /** UTF-8. ASCII, which most names are, is copied without an array in between. */
  public ByteWriter putText(String value) {
    int start = size;
    putInt(value.length()).makeRoom(value.length());
    for (int i = 0; i < value.length(); i++) {
      char letter = value.charAt(i);
      if (letter >= 0x80) {
        size = start;
        return putBytes(value.getBytes(UTF_8));
      }
      bytes[size + i] = (byte) letter;
    }
    size += value.length();
    return this;
  }

  public ByteWriter putBytes(byte[] values) {
    return putInt(values.length).putRaw(values);
  }

  /** The bytes as they are, with no count. */
  public ByteWriter putRaw(byte[] values) {
    makeRoom(values.length);
    System.arraycopy(values, 0, bytes, size, values.length);
    size += values.length;
    return this;
  }

  public ByteWriter putDoubles(double[] values) {
    putInt(values.length).makeRoom(Double.BYTES * values.length);
    for (int i = 0; i < values.length; i++) {
      LONGS.set(bytes, size + Double.BYTES * i, Double.doubleToRawLongBits(values[i]));
    }
    size += Double.BYTES * values.length;
    return this;
  }

  public ByteWriter putHashes(long[] values) {
    putInt(values.length);
    for (long value : values) {
      putFixed(value);
    }
    return this;
  }

  public <T> ByteWriter put(Codec<T> codec, T value) {
    codec.writer().accept(this, value);
    return this;
  }

  /** A flag, then the value if there is one. */
  public <T> ByteWriter putNullable(Codec<T> codec, @Nullable T value) {
    return value == null ? putFlag(false) : putFlag(true).put(codec, value);
  }

  public <T> ByteWriter putList(Codec<T> codec, List<T> values) {
    putInt(values.size());
    for (int i = 0; i < values.size(); i++) {
      put(codec, values.get(i));
    }
    return this;
  }

  public <T> ByteWriter putMap(Codec<T> codec, Map<String, T> values) {
    putInt(values.size());
    values.forEach((name, value) -> putText(name).put(codec, value));
    return this;
  }
}
