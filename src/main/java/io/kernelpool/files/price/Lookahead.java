package io.kernelpool.files.price;

import io.kernelpool.core.input.Tick;
import io.kernelpool.files.sort.Sorter;
import io.kernelpool.price.calendar.PriceSettings;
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
public final class Lookahead implements Closeable {
  private final Function<String, PriceSettings> settings;
  private final Map<String, Trail> bySeries = new HashMap<>();
  private final Sorter<Note> notes;
  private long noted;

  /** The times ahead of the price that has some place among those that get a note. */
  private record Note(long place, List<Long> times) {}

  /** A price whose longest horizon has not come yet, and how many returns its series had by it. */
  private record Unfinished(Note note, long returnsBefore) {}

  /** What a pass has seen of one series. */
  private final class Trail {
    private final PriceSettings own;
    private final Deque<Unfinished> waiting = new ArrayDeque<>();
    private long returns = -1;
    private long lastTime = Long.MIN_VALUE;
    private List<Long> timesAhead = List.of();

    Trail(PriceSettings own) {
      this.own = own;
    }

    boolean isBar(Tick tick) {
      return own.calendar() == null && own.isOpen(tick.time());
    }

    /**
     * Whether it is the first or makes a return. Any other has the times ahead of the one before.
     */
    boolean movesOn(Tick tick) {
      boolean moves = returns < 0 || (!tick.afterGap() && tick.time() > lastTime);
      returns += moves ? 1 : 0;
      lastTime = tick.time();
      return moves;
    }

    void note(long time) {
      for (Unfinished earlier : waiting) {
        if (own.horizons().contains((int) (returns - earlier.returnsBefore))) {
          earlier.note.times.add(time);
        }
      }
      if (waiting.size() == own.longestHorizon()) {
        notes.add(waiting.remove().note);
      }
      waiting.add(new Unfinished(new Note(noted++, new ArrayList<>(1)), returns));
    }
  }

  public Lookahead(Function<String, PriceSettings> settings, long budgetBytes) {
    this.settings = settings;
    notes = new Sorter<>(Comparator.comparingLong(Note::place), new Layout(), budgetBytes);
  }

  /** The first pass, over the prices in time order. */
  public void note(Tick tick) {
    Trail trail = trailOf(tick);
    if (trail.isBar(tick) && trail.movesOn(tick)) {
      trail.note(tick.time());
    }
  }

  /** The second pass, over the same prices. Call it once. */
  public Iterator<Tick> inform(Iterator<Tick> ticks) {
    bySeries.values().forEach(trail -> trail.waiting.forEach(last -> notes.add(last.note)));
    bySeries.clear();
    Iterator<Note> inOrder = notes.sorted();
    return Streams.of(ticks).map(tick -> informed(tick, inOrder)).iterator();
  }

  private Tick informed(Tick tick, Iterator<Note> inOrder) {
    Trail trail = trailOf(tick);
    if (!trail.isBar(tick)) {
      return tick;
    }
    if (trail.movesOn(tick)) {
      trail.timesAhead = inOrder.next().times;
    }
    return tick.knowing(trail.timesAhead);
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
