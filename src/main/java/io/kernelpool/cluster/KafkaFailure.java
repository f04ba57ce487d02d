package io.kernelpool.cluster;

import org.jspecify.annotations.Nullable;

/** Kafka could not do what was asked. The message is written for the operator. */
public final class KafkaFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public KafkaFailure(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
