package io.kernelpool.core.input;

/** Where an event came from. */
public sealed interface Origin {
  /** A record on a topic. */
  record Topic(String topic, int partition, long offset) implements Origin {}

  /** A line of a file, counted from 1. */
  record Line(String file, long line) implements Origin {
    @Override
    public String toString() {
      return file + ", line " + line;
    }
  }
}
