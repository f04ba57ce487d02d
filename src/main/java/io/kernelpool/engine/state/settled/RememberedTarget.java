package io.kernelpool.engine.state.settled;

/** A target that the series remembers, and when it first settled. */
public record RememberedTarget(String target, long settledAt) {}
