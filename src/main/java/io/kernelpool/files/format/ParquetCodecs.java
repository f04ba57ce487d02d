package io.kernelpool.files.format;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.brotli.dec.BrotliInputStream;

/** Unpacks Parquet's pages without Hadoop or native code, and no further than a limit. */
final class ParquetCodecs implements CompressionCodecFactory {
  private static final int MOST_PAGE_BYTES = 128 << 20;

  private long bytesLeft;

  ParquetCodecs(long mostBytes) {
    bytesLeft = mostBytes;
  }

  @Override
  public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
    return new BytesInputDecompressor() {
      @Override
      public BytesInput decompress(BytesInput packed, int size) throws IOException {
        return BytesInput.from(unpack(codec, packed.toInputStream().readAllBytes(), size));
      }

      @Override
      public void decompress(ByteBuffer input, int packedSize, ByteBuffer output, int size)
          throws IOException {
        byte[] packed = new byte[packedSize];
        input.get(packed);
        output.put(unpack(codec, packed, size));
      }

      @Override
      public void release() {}
    };
  }

  private byte[] unpack(CompressionCodecName codec, byte[] packed, int size) throws IOException {
    bytesLeft -= size;
    if (size > MOST_PAGE_BYTES || bytesLeft < 0) {
      throw new IOException("it is too large: " + ParquetSheets.LIMITS);
    }
    if (size == 0) {
      return new byte[0];
    }
    byte[] page =
        switch (codec) {
          case UNCOMPRESSED -> packed;
          case SNAPPY -> block(new SnappyDecompressor(), packed, size);
          case ZSTD -> block(new ZstdDecompressor(), packed, size);
          case LZ4_RAW -> block(new Lz4Decompressor(), packed, size);
          case LZ4 -> legacyLz4(packed, size);
          case GZIP -> stream(new GZIPInputStream(new ByteArrayInputStream(packed)), size);
          case BROTLI -> stream(new BrotliInputStream(new ByteArrayInputStream(packed)), size);
          default -> throw new IOException(codec + " is not read; write it with snappy or zstd");
        };
    if (page.length != size) {
      throw new IOException("a page is not of the size that it states");
    }
    return page;
  }

  private static byte[] stream(InputStream unpacking, int size) throws IOException {
    try (unpacking) {
      return unpacking.readNBytes(size);
    }
  }

  private static byte[] block(Decompressor codec, byte[] packed, int size) {
    byte[] page = new byte[size];
    int length = codec.decompress(packed, 0, packed.length, page, 0, size);
    return length == size ? page : Arrays.copyOf(page, length);
  }

  /** Some writers frame each block with its two sizes, as Hadoop does, and some don't. */
  private static byte[] legacyLz4(byte[] packed, int size) {
    ByteBuffer frames = ByteBuffer.wrap(packed);
    byte[] page = new byte[size];
    int filled = 0;
    while (frames.remaining() >= 2 * Integer.BYTES) {
      int unpacked = frames.getInt();
      int length = frames.getInt();
      if (unpacked < 0 || unpacked > size - filled || length < 0 || length > frames.remaining()) {
        break;
      }
      filled +=
          new Lz4Decompressor()
              .decompress(packed, frames.position(), length, page, filled, unpacked);
      frames.position(frames.position() + length);
    }
    return filled == size ? page : block(new Lz4Decompressor(), packed, size);
  }

  @Override
  public BytesInputCompressor getCompressor(CompressionCodecName codec) {
    throw new UnsupportedOperationException("Parquet is only read");
  }

  @Override
  public void release() {}
}
