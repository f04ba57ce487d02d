package io.kernelpool.event;

/** What the engine publishes. The schemas describe each field. */
public sealed interface Result permits Pooled, Weights, Scores, Alert, Rejected {
  ResultKind kind();
}
