package io.kernelpool.engine.result;

import java.util.Locale;

/** The kinds of result; each has its own topic, and its own file in a backtest. */
public enum ResultKind {
  POOLED,
  WEIGHTS,
  SCORES,
  ALERTS,
  REJECTED;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
