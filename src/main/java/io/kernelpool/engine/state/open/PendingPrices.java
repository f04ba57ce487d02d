package io.kernelpool.engine.state.open;

import io.kernelpool.engine.state.undo.LazyMap;
import io.kernelpool.engine.state.undo.UndoLog;
import io.kernelpool.price.feed.BarStep;
import io.kernelpool.price.feed.LatestTick;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A group's prices that have not reached its rounds: the open bars, and a queue of closed ones. */
public final class PendingPrices {
  private static final Comparator<OpenBar> BY_END =
      Comparator.comparingLong(OpenBar::end).thenComparing(OpenBar::series);
  private static final Comparator<Slot> IN_TURN =
      Comparator.comparingLong(Slot::time)
          .thenComparing(Slot::kind)
          .thenComparing(Slot::tieBreak)
          .thenComparingLong(Slot::serial);

  private final UndoLog undo;
  private final LazyMap<String, LatestTick> latestTicks;
  private final LazyMap<Long, Queued> steps;
  private final Set<String> priced = new HashSet<>(2);
  private final NavigableSet<OpenBar> openBars = new TreeSet<>(BY_END);
  private final NavigableSet<Slot> queue = new TreeSet<>(IN_TURN);

  /**
   * A series' bar that has a price and has not closed, or a tick that waits for the next, as if it
   * ended one.
   */
  public record OpenBar(long end, String series) {}

  /**
   * A step that waits its turn.
   *
   * @param since when it began to wait, by the wall clock
   */
  public record Queued(long serial, long since, BarStep step) {
    public String series() {
      return step.tick().series();
    }
  }

  /** Bars that end together go by name, since the clock may have closed them in any order. */
  private record Slot(long time, BarStep.Kind kind, String tieBreak, long serial) {
    static Slot of(Queued queued) {
      BarStep step = queued.step;
      boolean lonePrice = step.bar().start() == step.bar().end();
      return new Slot(step.time(), step.kind(), lonePrice ? "" : queued.series(), queued.serial);
    }
  }

  public PendingPrices(
      UndoLog undo, LazyMap<String, LatestTick> latestTicks, LazyMap<Long, Queued> steps) {
    this.undo = undo;
    this.latestTicks = latestTicks;
    this.steps = steps;
  }

  /** By series. Change them through {@link #setLatestTick}. */
  public LazyMap<String, LatestTick> latestTicks() {
    return latestTicks;
  }

  /** By serial number. Change them through {@link #enqueue} and {@link #remove}. */
  public LazyMap<Long, Queued> steps() {
    return steps;
  }

  /** The series that have had a price. */
  public Set<String> series() {
    return Collections.unmodifiableSet(priced);
  }

  public @Nullable LatestTick latestTick(String series) {
    return priced.contains(series) ? latestTicks.require(series) : null;
  }

  /** Null removes it. */
  public void setLatestTick(String series, @Nullable LatestTick next) {
    LatestTick old = latestTick(series);
    latestTicks.put(series, next);
    if (old == null || next == null || old.undecidedFrom() != next.undecidedFrom()) {
      index(series, old, next);
      undo.add(() -> index(series, next, old));
    }
  }

  /** Indexes a latest tick as it is stored, which is no change. */
  public void restore(LatestTick latest) {
    index(latest.last().series(), null, latest);
  }

  /** Indexes a step as it is stored, which is no change. */
  public void restore(Queued queued) {
    queue.add(Slot.of(queued));
  }

  private void index(String series, @Nullable LatestTick old, @Nullable LatestTick next) {
    if (old != null) {
      openBars.remove(new OpenBar(old.undecidedFrom(), series));
    }
    if (next != null && next.undecidedFrom() != LatestTick.DECIDED) {
      openBars.add(new OpenBar(next.undecidedFrom(), series));
    }
    if (next == null) {
      priced.remove(series);
    } else {
      priced.add(series);
    }
  }

  /** Soonest first. */
  public Set<OpenBar> openBars() {
    return Collections.unmodifiableSet(openBars);
  }

  /** The open bar that ends first, if it ends by a time. */
  public @Nullable OpenBar firstEndingBy(long time) {
    return openBars.isEmpty() || openBars.first().end > time ? null : openBars.first();
  }

  public void enqueue(Queued queued) {
    steps.put(queued.serial, queued);
    queue.add(Slot.of(queued));
    undo.add(() -> queue.remove(Slot.of(queued)));
  }

  public void remove(Queued queued) {
    steps.remove(queued.serial);
    queue.remove(Slot.of(queued));
    undo.add(() -> queue.add(Slot.of(queued)));
  }

  public int queued() {
    return queue.size();
  }

  public List<Long> serials() {
    return queue.stream().map(Slot::serial).toList();
  }

  /**
   * The steps that are next in turn, which share their time and kind; none if the queue is empty.
   */
  public List<Queued> next() {
    List<Queued> next = new ArrayList<>();
    for (Slot slot : queue) {
      if (slot.time != queue.first().time || slot.kind != queue.first().kind) {
        break;
      }
      next.add(steps.require(slot.serial));
    }
    return next;
  }

  /** The time of the first step in turn; the greatest long if there is none. */
  public long nextTime() {
    return queue.isEmpty() ? Long.MAX_VALUE : queue.first().time;
  }

  /** The time of the last step in turn; the least long if there is none. */
  public long lastTime() {
    return queue.isEmpty() ? Long.MIN_VALUE : queue.last().time;
  }

  /** Drops all that is pending of one series. */
  public void drop(String series) {
    if (priced.contains(series)) {
      setLatestTick(series, null);
      serials().stream()
          .map(steps::require)
          .filter(queued -> queued.series().equals(series))
          .forEach(this::remove);
    }
  }
}
