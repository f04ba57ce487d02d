package io.kernelpool.engine.rounds;

/** Whether a waiting outcome can be applied. */
public enum Turn {
  READY,
  /** It has no round, and waits for a forecast however long that takes. */
  PARKED,
  REJECTED
}
