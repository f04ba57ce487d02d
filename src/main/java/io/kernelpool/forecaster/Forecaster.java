package io.kernelpool.forecaster;

import io.kernelpool.bytes.ByteReader;
import io.kernelpool.bytes.ByteWriter;
import io.kernelpool.distribution.ScalarDistribution;
import org.jspecify.annotations.Nullable;

/** A built-in member of one series. {@link Forecasters} lists them all. */
interface Forecaster {
  /** The member's name in results, and the key of its saved state. */
  String name();

  /** How many returns it needs before its first forecast one bar ahead. */
  int startsAfter();

  /** Null while it has seen too little. */
  @Nullable ScalarDistribution forecast(Outlook outlook);

  /** Takes each bar's return, with the season divided out and a wild one cut down. */
  default void learn(double adjustedReturn) {}

  /** Takes the outcome of a round that it was asked about. */
  default void settle(int horizon, long position, double outcome) {}

  /**
   * Of its saved layout. Raise it with any change, and ask {@link ByteReader#version} on reading.
   */
  default int version() {
    return 1;
  }

  /** Writes what it has learned. */
  default void save(ByteWriter out) {}

  /** Reads what {@link #save} wrote. */
  default void restore(ByteReader in) {}
}
