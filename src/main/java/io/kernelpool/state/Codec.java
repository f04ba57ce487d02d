package io.kernelpool.state;

import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** How one type is laid out in bytes. Each layout's writer stands beside its reader. */
public record Codec<T>(BiConsumer<ByteWriter, T> writer, Function<ByteReader, T> reader) {
  /** The first byte of every stored value. A change to any layout needs a new one. */
  public static final byte FORMAT_VERSION = 1;

  public static final Codec<Integer> INT = new Codec<>(ByteWriter::putInt, ByteReader::getInt);
  public static final Codec<Long> LONG = new Codec<>(ByteWriter::putLong, ByteReader::getLong);
  public static final Codec<Double> DOUBLE =
      new Codec<>(ByteWriter::putDouble, ByteReader::getDouble);
  public static final Codec<String> TEXT = new Codec<>(ByteWriter::putText, ByteReader::getText);
  public static final Codec<double[]> DOUBLES =
      new Codec<>(ByteWriter::putDoubles, ByteReader::getDoubles);
  static final Codec<double[][]> MATRIX =
      new Codec<>(
          (out, rows) -> out.putList(DOUBLES, Arrays.asList(rows)),
          in -> in.getList(DOUBLES).toArray(double[][]::new));

  /** The format version, then the value. */
  public byte[] encode(T value) {
    return ByteWriter.bytesOf(out -> out.putByte(FORMAT_VERSION).put(this, value));
  }

  /** Refuses a version that it does not know. */
  public T decode(byte[] bytes) {
    ByteReader in = new ByteReader(bytes);
    int version = in.getByte();
    if (version != FORMAT_VERSION) {
      throw new IllegalStateException(
          "The stored state has format version "
              + version
              + ", but this build reads only version "
              + FORMAT_VERSION
              + ". Run the newer build that wrote it, or clear the state with 'kernelpool reset'.");
    }
    return in.get(this);
  }
}
