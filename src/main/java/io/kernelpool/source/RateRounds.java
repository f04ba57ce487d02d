package io.kernelpool.source;

import io.kernelpool.distribution.Value;
import io.kernelpool.event.Event;
import io.kernelpool.event.Outcome;
import io.kernelpool.event.Tick;
import io.kernelpool.event.Times;
import io.kernelpool.feed.Windows;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;

/**
 * One rate's forecasts and outcomes, made as they are asked for: together they would fill memory.
 */
final class RateRounds implements Iterator<Event> {
  private final Windows windows;
  private final double[] returns;

  /** The tick that ends each return. */
  private final List<Tick> ends = new ArrayList<>();

  private final Deque<Event> ready = new ArrayDeque<>();
  private int next;

  RateRounds(List<Tick> ticks, Windows windows) {
    this.windows = windows;
    returns = new double[ticks.size()];
    for (int i = 1; i < ticks.size(); i++) {
      if (!ticks.get(i).afterGap()) {
        returns[ends.size()] = Windows.logReturn(ticks.get(i - 1).rate(), ticks.get(i).rate());
        ends.add(ticks.get(i));
      }
    }
    next = windows.longest();
  }

  int returns() {
    return ends.size();
  }

  long events() {
    return Math.max(0, ends.size() - windows.longest()) * (windows.lengths().size() + 1L);
  }

  @Override
  public boolean hasNext() {
    return !ready.isEmpty() || next < ends.size();
  }

  @Override
  public Event next() {
    if (ready.isEmpty() && hasNext()) {
      Tick end = ends.get(next);
      String target = Times.target(Instant.ofEpochMilli(end.time()));
      ready.addAll(windows.forecasts(returns, next, ends.get(next - 1), target));
      ready.add(
          new Outcome(
              end.series(),
              target,
              null,
              end.time(),
              new Value.Scalar(returns[next]),
              end.origin()));
      next++;
    }
    return ready.remove();
  }
}
