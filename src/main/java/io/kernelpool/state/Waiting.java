package io.kernelpool.state;

import io.kernelpool.event.Outcome;

/**
 * An outcome that has not been applied.
 *
 * @param stranded its turn came, but there was no round for it to settle
 */
public record Waiting(long serial, Outcome outcome, boolean stranded) {
  int heapBytes() {
    return 300 + 24 * outcome.value().shape().dimension();
  }
}
