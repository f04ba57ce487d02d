package io.kernelpool.stream;

import io.kernelpool.engine.EngineSetup;
import io.kernelpool.event.InputKind;
import io.kernelpool.event.Result;

/** Hears of the topology's work, for metrics. It also hears of work that is later rolled back. */
public interface Observer extends EngineSetup.Listener {
  Observer NONE = new Observer() {};

  default void consumed(InputKind kind) {}

  /** An event is through the engine, this long after it was decoded. */
  default void processed(long millis) {}

  default void produced(Result result) {}
}
