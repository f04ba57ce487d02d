package io.kernelpool.state;

/** A target that the series remembers, and when it first settled. */
public record Remembered(String target, long settledAt) {}
