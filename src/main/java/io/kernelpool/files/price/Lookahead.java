package io.kernelpool.files.price;

import io.kernelpool.core.input.Tick;
import io.kernelpool.files.sort.Sorter;
import io.kernelpool.price.calendar.PriceSettings;
import io.kernelpool.price.feed.BarCutter;
import io.kernelpool.price.feed.LatestTick;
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
import org.jspecify.annotations.Nullable;

/**
 * Tells each price that is a bar of its own when the prices up to its longest horizon come, so that
 * those times can be its rounds' targets. No price is passed on, only times. It takes two passes
 * and keeps its notes on disk, since any number of other series' prices may lie between two of one.
 */
public final class Lookahead implements Closeable {
  private final Function<String, PriceSettings> settings;
  private final Map<String, Trail> bySeries = new HashMap<>();
  private final Sorter<Note> notes;
  private long noted;

  /** The times ahead of the price that has some place among all. */
  private record Note(long place, List<Long> times) {}

  /** What the first pass has seen of one series. It goes by the prices that will count. */
  private final class Trail {
    private final PriceSettings own;
    private final BarCutter cutter;
    private final Deque<Note> waiting = new ArrayDeque<>();

    /** The places of the price in hand, and of one that waits at the screen. */
    private long place;

    private long screened;
    private long newest;
    private boolean started;

    Trail(PriceSettings own) {
      this.own = own;
      cutter = new BarCutter(own, step -> count(step.tick()), (tick, refusal) -> {});
    }

    void take(Tick tick, long at) {
      place = at;
      newest = tick.time();
      cutter.take(tick);
      LatestTick latest = cutter.latest();
      screened = latest != null && tick.equals(latest.screen().waiting()) ? at : screened;
    }

    /** Only the first, and one that makes a return, get a note. Any other has the one before's. */
    private void count(Tick tick) {
      if (started && tick.afterGap()) {
        return;
      }
      started = true;
      waiting.forEach(earlier -> earlier.times.add(tick.time()));
      if (waiting.size() == own.longestHorizon()) {
        notes.add(waiting.remove());
      }
      waiting.add(new Note(tick.time() == newest ? place : screened, new ArrayList<>(1)));
    }
  }

  public Lookahead(Function<String, PriceSettings> settings, long budgetBytes) {
    this.settings = settings;
    notes = new Sorter<>(Comparator.comparingLong(Note::place), new Layout(), budgetBytes);
  }

  /** The first pass, over the prices in time order. */
  public void note(Tick tick) {
    Trail trail = trailOf(tick);
    if (trail.own.calendar() == null) {
      trail.take(tick, noted);
    }
    noted++;
  }

  /** The second pass, over the same prices. Call it once. */
  public Iterator<Tick> inform(Iterator<Tick> ticks) {
    bySeries.values().forEach(trail -> trail.waiting.forEach(notes::add));
    Pass pass = new Pass(notes.sorted());
    return Streams.of(ticks).map(pass::informed).iterator();
  }

  /** Hands each note to the price at its place. */
  private static final class Pass {
    private final Iterator<Note> notes;
    private final Map<String, List<Long>> timesAhead = new HashMap<>();
    private @Nullable Note next;
    private long place;

    Pass(Iterator<Note> notes) {
      this.notes = notes;
    }

    Tick informed(Tick tick) {
      if (next == null && notes.hasNext()) {
        next = notes.next();
      }
      if (next != null && next.place == place) {
        timesAhead.put(tick.series(), next.times);
        next = null;
      }
      place++;
      List<Long> times = timesAhead.get(tick.series());
      return times == null ? tick : tick.knowing(times);
    }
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
