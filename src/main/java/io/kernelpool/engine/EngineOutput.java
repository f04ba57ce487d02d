package io.kernelpool.engine;

import io.kernelpool.engine.result.Result;

/** Where an engine's results go. */
@FunctionalInterface
public interface EngineOutput {
  void accept(Result result);

  /** The state is consistent with the results so far, and may be saved. */
  default void stepEnded() {}
}
