package io.kernelpool.core.text;

/** The times from {@code from} to just before {@code until}, in epoch milliseconds. */
public record Period(long from, long until) {
  public static final Period ALL = new Period(Long.MIN_VALUE, Long.MAX_VALUE);

  public boolean covers(long time) {
    return from <= time && time < until;
  }
}
