package io.kernelpool.pool.round;

import java.util.function.Function;

/** Something that several schemes derive from a round, and that is worked out once for them all. */
public record RoundView<T>(Function<RoundContext, T> derive) {}
