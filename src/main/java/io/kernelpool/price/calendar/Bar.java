package io.kernelpool.price.calendar;

/** The time from {@code start} to just before {@code end}, in epoch milliseconds. */
public record Bar(long start, long end) {
  /** Without what lies before a time, as bars of an earlier calendar may have covered that. */
  public Bar from(long time) {
    return time > start ? new Bar(time, end) : this;
  }
}
