package io.kernelpool.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads what {@link ByteWriter} wrote. */
public final class ByteReader {
  private final ByteBuffer buffer;

  public ByteReader(byte[] bytes) {
    buffer = ByteBuffer.wrap(bytes);
  }

  public int getByte() {
    return buffer.get();
  }

  public boolean getFlag() {
    return getByte() != 0;
  }

  public int getInt() {
    return buffer.getInt();
  }

  public long getLong() {
    return buffer.getLong();
  }

  public double getDouble() {
    return buffer.getDouble();
  }

  public String getText() {
    byte[] bytes = new byte[getInt()];
    buffer.get(bytes);
    return new String(bytes, UTF_8);
  }

  public double[] getDoubles() {
    double[] values = new double[getInt()];
    buffer.asDoubleBuffer().get(values);
    buffer.position(buffer.position() + Double.BYTES * values.length);
    return values;
  }

  public long[] getLongs() {
    long[] values = new long[getInt()];
    Arrays.setAll(values, i -> getLong());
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
