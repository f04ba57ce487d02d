package io.kernelpool.engine.state.open;

import io.kernelpool.core.input.Outcome;

/**
 * An outcome that has not been applied.
 *
 * @param stranded its turn came, but there was no round for it to settle
 */
public record WaitingOutcome(long serial, Outcome outcome, boolean stranded) {
  public int heapBytes() {
    return 300 + 24 * outcome.value().shape().dimension();
  }
}
