package io.kernelpool.core.bytes;

import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;

/** How one type is laid out in bytes. Each layout's writer stands beside its reader. */
public record Codec<T>(BiConsumer<ByteWriter, T> writer, Function<ByteReader, T> reader) {
  /**
   * The first byte of every stored value. A change to any layout needs a new one, and a reader that
   * asks {@link ByteReader#version}.
   */
  public static final byte FORMAT_VERSION = 3;

  public static final Codec<Integer> INT = new Codec<>(ByteWriter::putInt, ByteReader::getInt);
  public static final Codec<Long> LONG = new Codec<>(ByteWriter::putLong, ByteReader::getLong);
  public static final Codec<Double> DOUBLE =
      new Codec<>(ByteWriter::putDouble, ByteReader::getDouble);
  public static final Codec<String> TEXT = new Codec<>(ByteWriter::putText, ByteReader::getText);
  public static final Codec<byte[]> BYTES = new Codec<>(ByteWriter::putBytes, ByteReader::getBytes);
  public static final Codec<double[]> DOUBLES =
      new Codec<>(ByteWriter::putDoubles, ByteReader::getDoubles);
  public static final Codec<double[][]> MATRIX =
      new Codec<>(
          (out, rows) -> out.putList(DOUBLES, Arrays.asList(rows)),
          in -> in.getList(DOUBLES).toArray(double[][]::new));

  /**
   * The layout of a part that a version added. Earlier versions' bytes lack it, and give {@code
   * absent}.
   */
  public Codec<T> since(int version, T absent) {
    return new Codec<>(writer, in -> in.version() < version ? absent : in.get(this));
  }

  /** The format version, then the value. */
  public byte[] encode(T value) {
    return encode(value, FORMAT_VERSION);
  }

  /** For what has a version of its own. */
  public byte[] encode(T value, int version) {
    return ByteWriter.bytesOf(out -> out.putByte(version).put(this, value));
  }

  /** The format version, then what some writing produces. */
  public static byte[] versioned(Consumer<ByteWriter> writing) {
    return ByteWriter.bytesOf(out -> writing.accept(out.putByte(FORMAT_VERSION)));
  }

  /** Refuses a version that it does not know. */
  public T decode(byte[] bytes) {
    return decode(bytes, FORMAT_VERSION);
  }

  /** For what has a version of its own. */
  public T decode(byte[] bytes, int newestVersion) {
    return open(bytes, newestVersion).get(this);
  }

  /** A reader of what follows the format version. */
  public static ByteReader open(byte[] bytes) {
    return open(bytes, FORMAT_VERSION);
  }

  /** For what has a version of its own. */
  public static ByteReader open(byte[] bytes, int newestVersion) {
    int version = bytes[0];
    if (version < 1 || version > newestVersion) {
      throw new StoreFailure(
          "The stored state has format version "
              + version
              + ", but this build reads only up to version "
              + newestVersion
              + ". Run the newer build that wrote it, or clear the state with 'kernelpool reset'.");
    }
    ByteReader in = new ByteReader(bytes, version);
    in.getByte();
    return in;
  }
}
