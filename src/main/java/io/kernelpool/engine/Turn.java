package io.kernelpool.engine;

/** Whether a waiting outcome can be applied. */
enum Turn {
  READY,
  /** It has no round, and waits for a forecast however long that takes. */
  PARKED,
  REJECTED
}
