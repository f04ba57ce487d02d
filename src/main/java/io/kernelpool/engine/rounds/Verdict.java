package io.kernelpool.engine.rounds;

/** What became of an input. */
public enum Verdict {
  TAKEN,
  /** It changes nothing, as a repeat does. */
  IGNORED,
  REJECTED
}
