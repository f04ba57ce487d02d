package io.kernelpool.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Builds a value's bytes. Numbers are big-endian and of fixed width; a count precedes a sequence.
 */
public final class ByteWriter {
  /**
   * A large array is usually followed by a few small fields, which should not double the buffer.
   */
  private static final int HEADROOM = 1024;

  private ByteBuffer buffer = ByteBuffer.allocate(128);

  private ByteBuffer room(int bytes) {
    if (buffer.remaining() < bytes) {
      buffer =
          ByteBuffer.allocate(buffer.capacity() + Math.max(buffer.capacity(), bytes + HEADROOM))
              .put(buffer.flip());
    }
    return buffer;
  }

  public ByteWriter putByte(int value) {
    room(1).put((byte) value);
    return this;
  }

  public ByteWriter putFlag(boolean value) {
    return putByte(value ? 1 : 0);
  }

  public ByteWriter putInt(int value) {
    room(Integer.BYTES).putInt(value);
    return this;
  }

  public ByteWriter putLong(long value) {
    room(Long.BYTES).putLong(value);
    return this;
  }

  public ByteWriter putDouble(double value) {
    room(Double.BYTES).putDouble(value);
    return this;
  }

  public ByteWriter putText(String value) {
    byte[] bytes = value.getBytes(UTF_8);
    return putInt(bytes.length).putRaw(bytes);
  }

  /** The bytes as they are, with no count. */
  public ByteWriter putRaw(byte[] bytes) {
    room(bytes.length).put(bytes);
    return this;
  }

  public ByteWriter putDoubles(double[] values) {
    int bytes = Double.BYTES * values.length;
    room(Integer.BYTES + bytes).putInt(values.length).asDoubleBuffer().put(values);
    buffer.position(buffer.position() + bytes);
    return this;
  }

  public ByteWriter putLongs(long[] values) {
    putInt(values.length);
    for (long value : values) {
      putLong(value);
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
    for (T value : values) {
      put(codec, value);
    }
    return this;
  }

  public <T> ByteWriter putMap(Codec<T> codec, Map<String, T> values) {
    putInt(values.size());
    values.forEach((name, value) -> putText(name).put(codec, value));
    return this;
  }

  public byte[] toArray() {
    return Arrays.copyOf(buffer.array(), buffer.position());
  }
}
