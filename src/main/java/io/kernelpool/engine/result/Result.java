package io.kernelpool.engine.result;

/** What the engine publishes. The schemas describe each field. */
public sealed interface Result permits PooledForecast, Weights, Scores, Alert, Rejected {
  ResultKind kind();
}
