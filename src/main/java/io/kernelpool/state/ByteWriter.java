package io.kernelpool.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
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

  private byte[] bytes = new byte[128];
  private int size;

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

  public ByteWriter putHash(long value) {
    makeRoom(Long.BYTES);
    LONGS.set(bytes, size, value);
    size += Long.BYTES;
    return this;
  }

  public ByteWriter putDouble(double value) {
    return putHash(Double.doubleToRawLongBits(value));
  }

  public ByteWriter putText(String value) {
    return putBytes(value.getBytes(UTF_8));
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
      putHash(value);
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

  public byte[] toArray() {
    return Arrays.copyOf(bytes, size);
  }
}
