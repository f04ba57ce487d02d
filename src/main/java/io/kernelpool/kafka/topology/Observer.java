package io.kernelpool.kafka.topology;

import io.kernelpool.core.input.InputKind;
import io.kernelpool.core.warning.Warning;
import io.kernelpool.core.warning.Warnings;
import io.kernelpool.engine.result.Result;
import io.kernelpool.engine.series.EngineSetup;

/**
 * Hears of the topology's work, for metrics and warnings. It also hears of work that is later
 * rolled back.
 */
public interface Observer extends EngineSetup.Listener {
  Observer WARNINGS_ONLY = new Observer() {};

  @Override
  default void ruleChanged(String series) {
    Warnings.raise(
        Warning.RULE_CHANGED,
        "The score, its parameters or the bounds of "
            + series
            + " have changed, so its windows and"
            + " alerts start afresh. To rebuild them from the inputs, run 'kernelpool reset'.");
  }

  @Override
  default void failed(String series, Throwable cause) {
    StackTraceElement[] trace = cause.getStackTrace();
    Warnings.raise(
        Warning.SERIES_FAILED,
        "The engine failed on %s, whose event is rejected and whose state is as it was: %s%s"
            .formatted(series, cause, trace.length == 0 ? "" : " at " + trace[0]));
  }

  @Override
  default void cautioned(String message) {
    Warnings.raise(Warning.PRICE_SETUP, message);
  }

  default void consumed(InputKind kind) {}

  /** An event is through the engine, this long after it was decoded. */
  default void processed(long millis) {}

  default void produced(Result result) {}
}
