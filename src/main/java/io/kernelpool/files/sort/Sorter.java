package io.kernelpool.files.sort;

import static java.util.Objects.requireNonNull;

import io.kernelpool.core.bytes.Codec;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Sorts any number of items stably, spilling to disk what does not fit in memory. */
public final class Sorter<T> implements Closeable {
  /** A reader has at most four sorters at once. */
  public static final long BUDGET = Math.min(48 << 20, Runtime.getRuntime().maxMemory() / 10);

  private static final int BLOCK_BYTES = 1 << 15;

  private final Comparator<? super T> order;
  private final Layout<T> layout;
  private final long budgetBytes;
  private final List<T> buffer = new ArrayList<>();
  private final List<Run> runs = new ArrayList<>();
  private @Nullable FileChannel file;
  private @Nullable T lastSpilled;
  private long bufferedBytes;
  private long size;
  private boolean finished;

  /** How an item is kept on disk, and about how much memory it takes. */
  public interface Layout<T> {
    byte[] encode(T item);

    T decode(ByteBuffer bytes);

    long weight(T item);

    static <T> Layout<T> of(Codec<T> codec, ToLongFunction<T> weight) {
      return new Layout<>() {
        @Override
        public byte[] encode(T item) {
          return codec.encode(item);
        }

        @Override
        public T decode(ByteBuffer bytes) {
          byte[] copy = new byte[bytes.remaining()];
          bytes.get(copy);
          return codec.decode(copy);
        }

        @Override
        public long weight(T item) {
          return weight.applyAsLong(item);
        }
      };
    }
  }

  /** A sorted stretch of the file. */
  private record Run(long start, long items) {}

  public Sorter(Comparator<? super T> order, Layout<T> layout, long budgetBytes) {
    this.order = order;
    this.layout = layout;
    this.budgetBytes = budgetBytes;
  }

  public long size() {
    return size;
  }

  public void add(T item) {
    buffer.add(item);
    size++;
    bufferedBytes += layout.weight(item);
    if (bufferedBytes > budgetBytes) {
      spill();
    }
  }

  /** Everything in order, as often as it is asked for. Nothing may be added afterwards. */
  public Merged<T> sorted() {
    if (!runs.isEmpty() && !buffer.isEmpty()) {
      spill();
    }
    if (!finished) {
      buffer.sort(order);
      finished = true;
    }
    List<Iterator<T>> parts = new ArrayList<>();
    runs.forEach(run -> parts.add(new RunReader(run)));
    parts.add(buffer.iterator());
    return new Merged<>(parts, order);
  }

  /** Input that is already in order grows one run, however long it is. */
  private void spill() {
    buffer.sort(order);
    try {
      if (file == null) {
        file =
            FileChannel.open(
                Files.createTempFile("kernelpool-sort", ".bin"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
      }
      Run run =
          lastSpilled != null && order.compare(lastSpilled, buffer.get(0)) <= 0
              ? runs.remove(runs.size() - 1)
              : new Run(file.position(), 0);
      runs.add(new Run(run.start, run.items + buffer.size()));
      ByteBuffer block = ByteBuffer.allocate(BLOCK_BYTES);
      for (T item : buffer) {
        byte[] bytes = layout.encode(item);
        if (block.remaining() < Integer.BYTES + bytes.length) {
          write(block, file);
          block = ByteBuffer.allocate(Math.max(BLOCK_BYTES, Integer.BYTES + bytes.length));
        }
        block.putInt(bytes.length).put(bytes);
      }
      write(block, file);
    } catch (IOException problem) {
      throw new UncheckedIOException(
          "Can't write to the temporary folder to sort the events", problem);
    }
    lastSpilled = buffer.get(buffer.size() - 1);
    buffer.clear();
    bufferedBytes = 0;
  }

  private static void write(ByteBuffer block, FileChannel file) throws IOException {
    block.flip();
    while (block.hasRemaining()) {
      file.write(block);
    }
  }

  private final class RunReader implements Iterator<T> {
    private ByteBuffer block = ByteBuffer.allocate(BLOCK_BYTES).limit(0);
    private long position;
    private long left;

    RunReader(Run run) {
      position = run.start;
      left = run.items;
    }

    @Override
    public boolean hasNext() {
      return left > 0;
    }

    @Override
    public T next() {
      left--;
      need(Integer.BYTES);
      int length = block.getInt();
      need(length);
      ByteBuffer bytes = block.slice(block.position(), length);
      block.position(block.position() + length);
      return layout.decode(bytes);
    }

    private void need(int bytes) {
      if (block.remaining() >= bytes) {
        return;
      }
      block = bytes > block.capacity() ? ByteBuffer.allocate(bytes).put(block) : block.compact();
      try {
        while (block.position() < bytes) {
          int read = requireNonNull(file).read(block, position);
          if (read < 0) {
            throw new EOFException("the file was cut short");
          }
          position += read;
        }
      } catch (IOException problem) {
        throw new UncheckedIOException("Can't read back from the temporary folder", problem);
      }
      block.flip();
    }
  }

  @Override
  public void close() {
    buffer.clear();
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }
}
