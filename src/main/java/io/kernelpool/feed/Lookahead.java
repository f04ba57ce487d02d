package io.kernelpool.feed;

import static java.util.Objects.requireNonNull;

import io.kernelpool.event.Input;
import io.kernelpool.event.Tick;
import io.kernelpool.market.PriceSettings;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Passes on a recording's inputs, and tells each price that is a bar of its own when the prices at
 * its horizons come, so that those times can be its rounds' targets. Only times are looked at.
 */
public final class Lookahead implements Iterator<Input> {
  private final Iterator<? extends Input> source;
  private final Function<String, PriceSettings> settings;
  private final Deque<Input> read = new ArrayDeque<>();
  private final Map<String, Coming> bySeries = new HashMap<>();

  /** The times of a series' returns that have been read, from index {@code passed} on. */
  private static final class Coming {
    final PriceSettings settings;
    final List<Long> times = new ArrayList<>();
    int passed;

    Coming(PriceSettings settings) {
      this.settings = settings;
    }

    int left() {
      return times.size() - passed;
    }

    /** Moves past the times up to a price's own. */
    void pass(long time) {
      while (left() > 0 && times.get(passed) <= time) {
        passed++;
      }
      if (passed > left()) {
        times.subList(0, passed).clear();
        passed = 0;
      }
    }
  }

  /** Takes inputs in time order. */
  public Lookahead(Iterator<? extends Input> source, Function<String, PriceSettings> settings) {
    this.source = source;
    this.settings = settings;
  }

  @Override
  public boolean hasNext() {
    return !read.isEmpty() || source.hasNext();
  }

  @Override
  public Input next() {
    if (read.isEmpty()) {
      readOne();
    }
    Input input = read.remove();
    if (!(input instanceof Tick tick)) {
      return input;
    }
    Coming coming = requireNonNull(bySeries.get(tick.series()));
    if (coming.settings.calendar() != null) {
      return tick;
    }
    coming.pass(tick.time());
    while (coming.left() < coming.settings.longestHorizon() && source.hasNext()) {
      readOne();
      coming.pass(tick.time());
    }
    return tick.knowing(
        coming.settings.horizons().stream()
            .filter(horizon -> horizon <= coming.left())
            .map(horizon -> coming.times.get(coming.passed + horizon - 1))
            .toList());
  }

  private void readOne() {
    Input input = source.next();
    read.add(input);
    if (input instanceof Tick tick) {
      Coming coming =
          bySeries.computeIfAbsent(tick.series(), name -> new Coming(settings.apply(name)));
      if (coming.settings.calendar() == null
          && !tick.afterGap()
          && coming.settings.isOpen(tick.time())
          && (coming.left() == 0 || coming.times.get(coming.times.size() - 1) < tick.time())) {
        coming.times.add(tick.time());
      }
    }
  }
}
