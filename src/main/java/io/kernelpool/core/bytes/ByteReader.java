package io.kernelpool.core.bytes;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads what {@link ByteWriter} wrote. */
public final class ByteReader {
  private static final double[] NO_DOUBLES = {};

  private final byte[] bytes;
  private final int version;
  private int position;

  /** For bytes that carry no version, such as keys. */
  public ByteReader(byte[] bytes) {
    this(bytes, Codec.FORMAT_VERSION);
  }

  public ByteReader(byte[] bytes, int version) {
    this.bytes = bytes;
    this.version = version;
  }

  /** The version of the layout that the bytes were written in. */
  public int version() {
    return version;
  }

  public boolean hasMore() {
    return position < bytes.length;
  }

  public int getByte() {
    return bytes[position++];
  }

  public boolean getFlag() {
    return getByte() != 0;
  }

  public int getInt() {
    return Math.toIntExact(getLong());
  }

  public long getLong() {
    long zigzag = 0;
    for (int shift = 0, next = -1; next < 0; shift += 7) {
      next = getByte();
      zigzag |= (next & 0x7fL) << shift;
    }
    return (zigzag >>> 1) ^ -(zigzag & 1);
  }

  public long getFixed() {
    return (long) ByteWriter.LONGS.get(bytes, skip(Long.BYTES));
  }

  public double getDouble() {
    return Double.longBitsToDouble(getFixed());
  }

  public String getText() {
    int length = getInt();
    return new String(bytes, skip(length), length, UTF_8);
  }

  public byte[] getBytes() {
    int length = getInt();
    int start = skip(length);
    return Arrays.copyOfRange(bytes, start, start + length);
  }

  /** Moves past some bytes, and returns where they start. */
  private int skip(int count) {
    int start = Objects.checkFromIndexSize(position, count, bytes.length);
    position += count;
    return start;
  }

  public double[] getDoubles() {
    int count = getInt();
    if (count == 0) {
      return NO_DOUBLES;
    }
    int start = skip(Math.multiplyExact(count, Double.BYTES));
    double[] values = new double[count];
    for (int i = 0; i < count; i++) {
      values[i] =
          Double.longBitsToDouble((long) ByteWriter.LONGS.get(bytes, start + Double.BYTES * i));
    }
    return values;
  }

  public long[] getHashes() {
    long[] values = new long[getInt()];
    Arrays.setAll(values, i -> getFixed());
    return values;
  }

  public <T> T get(Codec<T> codec) {
    return codec.reader().apply(this);
  }

  public <T> @Nullable T getNullable(Codec<T> codec) {
    return getFlag() ? get(codec) : null;
  }

  public <T> List<T> getList(Codec<T> codec) {
    int size = getInt();
    if (size == 0) {
      return List.of();
    }
    List<T> values = new ArrayList<>(size);
    while (values.size() < size) {
      values.add(get(codec));
    }
    return values;
  }

  /** Keeps the order in which the entries were written. */
  public <T> Map<String, T> getMap(Codec<T> codec) {
    Map<String, T> values = new LinkedHashMap<>();
    for (int left = getInt(); left > 0; left--) {
      values.put(getText(), get(codec));
    }
    return values;
  }
}
