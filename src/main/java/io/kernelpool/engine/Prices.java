package io.kernelpool.engine;

import io.kernelpool.event.Event;
import io.kernelpool.event.Rejected;
import io.kernelpool.event.Tick;
import io.kernelpool.feed.Feed;
import io.kernelpool.state.SeriesState;
import java.util.ArrayList;
import java.util.List;

/** Turns a series' prices into outcomes and the built-in members' forecasts. */
record Prices(Series series) {
  /** The events that a price sets off, in order. */
  List<Event> after(Tick tick, long now) {
    List<Event> events = new ArrayList<>();
    SeriesState state = series.state();
    Feed before = state.feed().get(series.name());
    Feed next =
        before == null
            ? Feed.startingAt(tick)
            : before.after(
                tick,
                series.setup().windows(),
                reading -> {
                  if (reading instanceof Event event) {
                    events.add(event);
                  } else {
                    series.emit((Rejected) reading);
                  }
                });
    state.setLastEventAt(now);
    state.feed().put(series.name(), next);
    return events;
  }
}
