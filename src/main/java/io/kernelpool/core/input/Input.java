package io.kernelpool.core.input;

import java.util.Comparator;

/** Anything valid that users send. */
public sealed interface Input extends Reading permits Event, Tick, Forget {
  /** By time, then outcomes, prices and forecasts: a forecast may learn from what has its time. */
  Comparator<Input> TIME_ORDER =
      Comparator.comparingLong(Input::time)
          .thenComparingInt(input -> input instanceof Forecast ? 2 : input instanceof Tick ? 1 : 0);

  String series();

  /** When it was issued, observed or quoted, in epoch milliseconds. */
  long time();

  Origin origin();
}
