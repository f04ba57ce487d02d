package io.kernelpool.kafka.cluster;

import java.time.Duration;

/** Sleeping between tries. */
public final class Pause {
  private Pause() {}

  /** An interrupt ends the whole operation, not just the pause. */
  public static void of(Duration length) {
    try {
      Thread.sleep(length.toMillis());
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new KafkaFailure("Interrupted", interrupted);
    }
  }
}
