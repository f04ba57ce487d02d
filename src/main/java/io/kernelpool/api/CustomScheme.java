package io.kernelpool.api;

import java.util.Map;

/**
 * A weighting scheme of one's own, to {@linkplain Extensions#registerScheme register}. It must be
 * thread-safe and repeatable, and keep all that it learns in its memory, of which each track has
 * one.
 *
 * @param <M> what it remembers
 */
public interface CustomScheme<M> {
  /** The memory before any outcome. */
  M blank();

  /** Each member's weight, on any non-negative scale; one that is left out gets none. */
  Map<String, Double> weights(M memory, Map<String, Prediction> forecasts);

  /** The memory after a round in which the members got these scores; lower is better. */
  M learn(M memory, Map<String, Double> scores);

  /** A memory's bytes. Start them with a version of your own, if their layout may change. */
  byte[] save(M memory);

  /** The inverse of {@link #save}. */
  M restore(byte[] saved);
}
