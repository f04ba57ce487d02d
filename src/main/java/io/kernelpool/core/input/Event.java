package io.kernelpool.core.input;

/** A forecast or an outcome, valid in itself. Whether it fits its series is the engine's to say. */
public sealed interface Event extends Input permits Forecast, Outcome {
  String target();
}
