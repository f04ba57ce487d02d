package io.kernelpool.cli.terminal;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;

/** Buffered JSON Lines. Closing it flushes, and leaves the stream open. */
public final class JsonLinesOutput implements AutoCloseable {
  private final OutputStream out;

  JsonLinesOutput(OutputStream out) {
    this.out = new BufferedOutputStream(out, 1 << 16);
  }

  public void write(byte[] json) {
    try {
      out.write(json);
      out.write('\n');
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  public void flush() throws IOException {
    out.flush();
  }

  @Override
  public void close() throws IOException {
    flush();
  }
}
