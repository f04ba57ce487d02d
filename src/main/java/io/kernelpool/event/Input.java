package io.kernelpool.event;

/** Anything valid that users send. */
public sealed interface Input extends Reading permits Event, Tick, Forget {
  String series();

  /** When it was issued, observed or quoted, in epoch milliseconds. */
  long time();

  Origin origin();
}
