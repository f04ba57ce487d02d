package io.kernelpool.files.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.reading.ReadingListener;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.sheet.Sheet;
import io.kernelpool.files.text.TextFile;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Supplier;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.commons.io.input.ProxyInputStream;
import org.jspecify.annotations.Nullable;

/** One file or stream of any kind. A table in a stream is copied first, as it is read twice. */
public final class SourceFile implements Closeable {
  private static final int MOST_HELD_BYTES = 4 << 20;
  private static final long MOST_COPIED_BINARY_BYTES = 2L << 30;

  private final String name;
  private final @Nullable Path regularFile;
  private final ReadOptions.Saving saving;
  private final ReadingListener listener;
  private final TextFile text;
  private @Nullable Path copy;

  private SourceFile(
      String name,
      @Nullable Path regularFile,
      InputStream in,
      ReadOptions options,
      ReadingListener listener) {
    this.name = name;
    this.regularFile = regularFile;
    this.saving = options.saving();
    this.listener = listener;
    text = TextFile.of(name, in, saving.encoding(), listener::notice);
  }

  public static SourceFile open(Path path, ReadOptions options, ReadingListener listener) {
    return new SourceFile(
        path.toString(),
        Files.isRegularFile(path) ? path : null,
        watched(path, listener),
        options,
        listener);
  }

  public static SourceFile of(
      String name, InputStream stream, ReadOptions options, ReadingListener listener) {
    return new SourceFile(name, null, stream, options, listener);
  }

  private static InputStream watched(Path path, ReadingListener listener) {
    try {
      long size = Files.size(path);
      return new ProxyInputStream(
          Files.isRegularFile(path)
              ? Files.newInputStream(path)
              : new FileInputStream(path.toFile())) {
        private long done;

        @Override
        protected void afterRead(int bytes) {
          done += Math.max(bytes, 0);
          listener.progress("Reading", done, size);
        }
      };
    } catch (IOException problem) {
      throw SourceException.unreadable(path, problem);
    }
  }

  /** The content from its start, to be read once. */
  public TextFile text() {
    return text;
  }

  /** The table in it, which can be read until this is closed. */
  public Sheet sheet() {
    Sheet sheet =
        switch (text.container()) {
          case NONE -> CsvSheets.read(name, text.preview(), reopener(), saving, listener);
          case ZIP -> WorkbookSheets.read(name, unpacked(), saving, listener);
          case PARQUET -> ParquetSheets.read(name, unpacked(), saving, listener);
          case OLD_OFFICE ->
              throw SourceException.usage(
                  name, "is an .xls or password-protected workbook; save it as .xlsx or CSV");
          case ARROW -> throw SourceException.usage(name, "is Arrow; save it as Parquet or CSV");
        };
    return sheet.without(saving.ignore());
  }

  private Supplier<TextFile> reopener() {
    if (name.toLowerCase(Locale.ROOT).matches(".*\\.(parquet|xlsx)")) {
      listener.notice(name + " is not what its name says, and is read as text");
    }
    Path file = regularFile;
    if (file != null) {
      return () -> TextFile.of(name, watched(file, listener), saving.encoding(), listener::notice);
    }
    try {
      InputStream rest = text.bytes();
      byte[] start = rest.readNBytes(MOST_HELD_BYTES);
      if (start.length < MOST_HELD_BYTES) {
        return () -> TextFile.of(name, new ByteArrayInputStream(start), UTF_8, listener::notice);
      }
      Path whole = copied(new SequenceInputStream(new ByteArrayInputStream(start), rest));
      return () -> TextFile.of(name, watched(whole, listener), UTF_8, listener::notice);
    } catch (IOException problem) {
      throw SourceException.unreadable(name, problem);
    }
  }

  /** A file that can be read in any order. */
  private Path unpacked() {
    if (regularFile != null && !text.gzipped()) {
      return regularFile;
    }
    try {
      Path whole =
          copied(
              BoundedInputStream.builder()
                  .setInputStream(text.bytes())
                  .setMaxCount(MOST_COPIED_BINARY_BYTES + 1)
                  .get());
      if (Files.size(whole) > MOST_COPIED_BINARY_BYTES) {
        throw SourceException.broken(name, "is too large: it unpacks past the limit of 2 GiB");
      }
      return whole;
    } catch (IOException problem) {
      throw SourceException.unreadable(name, problem);
    }
  }

  private Path copied(InputStream content) throws IOException {
    Path file = Files.createTempFile("kernelpool-input", ".bin");
    copy = file;
    file.toFile().deleteOnExit();
    try (OutputStream out = Files.newOutputStream(file)) {
      content.transferTo(out);
    }
    return file;
  }

  @Override
  public void close() {
    text.close();
    try {
      if (copy != null) {
        Files.deleteIfExists(copy);
      }
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }
}
