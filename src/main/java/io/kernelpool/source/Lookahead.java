package io.kernelpool.source;

import io.kernelpool.event.Tick;
import io.kernelpool.market.PriceSettings;
import java.io.Closeable;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.apache.commons.lang3.stream.Streams;

/**
 * Tells each price that is a bar of its own when the prices at its horizons come, so that those
 * times can be its rounds' targets. Only times are looked at. It takes two passes and keeps its
 * notes on disk, since any number of other series' prices may lie between two of one.
 */
final class Lookahead implements Closeable {
  private final Function<String, PriceSettings> settings;
  private final Map<String, Trail> bySeries = new HashMap<>();
  private final Sorter<Note> notes;
  private long noted;

  /** The times ahead of the price that has some place among those that get a note. */
  private record Note(long place, List<Long> times) {}

  /** A price whose longest horizon has not come yet, and how many returns its series had by it. */
  private record Waiting(Note note, long returnsBefore) {}

  private final class Trail {
    private final PriceSettings own;
    private final Deque<Waiting> waiting = new ArrayDeque<>();
    private long returns;
    private long lastTime = Long.MIN_VALUE;

    Trail(PriceSettings own) {
      this.own = own;
    }

    boolean needsNote(Tick tick) {
      return own.calendar() == null && own.isOpen(tick.time());
    }

    void add(Tick tick) {
      if (!tick.afterGap() && tick.time() > lastTime) {
        returns++;
        for (Waiting earlier : waiting) {
          if (own.horizons().contains((int) (returns - earlier.returnsBefore))) {
            earlier.note.times.add(tick.time());
          }
        }
      }
      while (!waiting.isEmpty()
          && returns - waiting.element().returnsBefore == own.longestHorizon()) {
        notes.add(waiting.remove().note);
      }
      lastTime = tick.time();
      waiting.add(new Waiting(new Note(noted++, new ArrayList<>(1)), returns));
    }
  }

  Lookahead(Function<String, PriceSettings> settings, long budgetBytes) {
    this.settings = settings;
    notes = new Sorter<>(Comparator.comparingLong(Note::place), new Layout(), budgetBytes);
  }

  /** The first pass, over the prices in time order. */
  void note(Tick tick) {
    Trail trail = trailOf(tick);
    if (trail.needsNote(tick)) {
      trail.add(tick);
    }
  }

  /** The second pass, over the same prices. Call it once. */
  Iterator<Tick> inform(Iterator<Tick> ticks) {
    bySeries.values().forEach(trail -> trail.waiting.forEach(last -> notes.add(last.note)));
    Iterator<Note> inOrder = notes.sorted();
    return Streams.of(ticks)
        .map(tick -> trailOf(tick).needsNote(tick) ? tick.knowing(inOrder.next().times) : tick)
        .iterator();
  }

  private Trail trailOf(Tick tick) {
    return bySeries.computeIfAbsent(tick.series(), name -> new Trail(settings.apply(name)));
  }

  @Override
  public void close() {
    notes.close();
  }

  private static final class Layout implements Sorter.Layout<Note> {
    @Override
    public byte[] encode(Note note) {
      ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES * (1 + note.times.size()));
      bytes.putLong(note.place);
      note.times.forEach(bytes::putLong);
      return bytes.array();
    }

    @Override
    public Note decode(ByteBuffer bytes) {
      long place = bytes.getLong();
      return new Note(
          place,
          LongStream.generate(bytes::getLong)
              .limit(bytes.remaining() / Long.BYTES)
              .boxed()
              .toList());
    }

    @Override
    public long weight(Note note) {
      return 80 + 32L * note.times.size();
    }
  }
}
