package io.kernelpool.app.summary;

import io.kernelpool.pool.monitor.Sequence;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Columns of numbers that grow on disk, so that a long backtest needs no more memory than a short.
 */
final class SpillFile implements Closeable {
  private static final int CHUNK = 1024;

  private @Nullable FileChannel file;

  Column newColumn() {
    return new Column();
  }

  private FileChannel file() throws IOException {
    if (file == null) {
      file =
          FileChannel.open(
              Files.createTempFile("kernelpool-scores", ".bin"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    }
    return file;
  }

  /** One sequence: full chunks in the file, the rest in memory. */
  final class Column {
    private final List<Long> chunks = new ArrayList<>();
    private double[] rest = new double[16];
    private int size;

    void add(double value) {
      if (size == CHUNK) {
        spill();
      } else if (size == rest.length) {
        rest = Arrays.copyOf(rest, 2 * size);
      }
      rest[size++] = value;
    }

    private void spill() {
      ByteBuffer bytes = ByteBuffer.allocate(CHUNK * Double.BYTES);
      bytes.asDoubleBuffer().put(rest);
      try {
        long start = file().size();
        while (bytes.hasRemaining()) {
          file().write(bytes, start + bytes.position());
        }
        chunks.add(start);
        size = 0;
      } catch (IOException problem) {
        throw new UncheckedIOException("Can't write scores to the temporary folder", problem);
      }
    }

    Sequence toSequence() {
      return new Sequence((long) chunks.size() * CHUNK + size, Reader::new);
    }

    private final class Reader implements DoubleSupplier {
      private double[] values = {};
      private int nextChunk;
      private int next;

      @Override
      public double getAsDouble() {
        if (next == values.length) {
          values = nextChunk < chunks.size() ? read(chunks.get(nextChunk++)) : rest;
          next = 0;
        }
        return values[next++];
      }
    }
  }

  private double[] read(long start) {
    ByteBuffer bytes = ByteBuffer.allocate(CHUNK * Double.BYTES);
    try {
      IOUtils.readFully(file().position(start), bytes);
    } catch (IOException problem) {
      throw new UncheckedIOException("Can't read scores back from the temporary folder", problem);
    }
    double[] values = new double[CHUNK];
    bytes.flip().asDoubleBuffer().get(values);
    return values;
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }
}
