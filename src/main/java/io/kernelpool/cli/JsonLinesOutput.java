package io.kernelpool.cli;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;

/** Buffered JSON Lines. Closing it flushes, and leaves the stream open. */
final class JsonLinesOutput implements AutoCloseable {
  private final OutputStream out;

  JsonLinesOutput(OutputStream out) {
    this.out = new BufferedOutputStream(out, 1 << 16);
  }

  void write(byte[] json) {
    try {
      out.write(json);
      out.write('\n');
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  void flush() throws IOException {
    out.flush();
  }

  @Override
  public void close() throws IOException {
    flush();
  }
}
