package io.kernelpool.engine.cost;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.error.RefusedException;

/** The largest record that a topic takes, with its key and framing. */
public record RecordCap(String topic, int bytes) {
  /** The longest key of a result or a piece of state, and the headers of a record and its batch. */
  private static final int FRAMING = 4096;

  /** The bytes that are left for a value. Compression can make random numbers a little longer. */
  public int room() {
    return bytes - FRAMING - bytes / 256;
  }

  /** Refuses something that {@code takes} so many bytes, where the words lead up to the number. */
  public RefusedException refusal(String field, String takes, long size) {
    return Reason.TOO_LARGE.because(
        field,
        "%s %d bytes, which with its framing is over the cap of %d bytes on %s (max.message.bytes)"
            .formatted(takes, size, bytes, topic));
  }
}
