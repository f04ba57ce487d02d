package io.kernelpool.event;

import java.util.Comparator;

/** A forecast or an outcome, valid in itself. Whether it fits its series is the engine's to say. */
public sealed interface Event extends Input permits Forecast, Outcome {
  /** By time, and outcomes first: a forecast issued at an outcome's time may learn from it. */
  Comparator<Event> TIME_ORDER =
      Comparator.comparingLong(Event::time).thenComparing(event -> event instanceof Forecast);

  String target();
}
