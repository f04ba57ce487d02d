package io.kernelpool.engine;

/** What became of an input. */
enum Verdict {
  TAKEN,
  /** It changes nothing, as a repeat does. */
  IGNORED,
  REJECTED
}
