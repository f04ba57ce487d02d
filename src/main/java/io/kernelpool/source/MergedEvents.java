package io.kernelpool.source;

import io.kernelpool.event.Event;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;

/** Sorted sequences of events as one. Ties go to the earlier sequence. */
final class MergedEvents implements Iterator<Event> {
  private final Queue<Front> fronts =
      new PriorityQueue<>(
          Comparator.comparing(Front::event, Event.TIME_ORDER).thenComparingInt(Front::rank));

  private record Front(Event event, int rank, Iterator<Event> rest) {}

  MergedEvents(List<Iterator<Event>> parts) {
    for (int rank = 0; rank < parts.size(); rank++) {
      advance(rank, parts.get(rank));
    }
  }

  private void advance(int rank, Iterator<Event> part) {
    if (part.hasNext()) {
      fronts.add(new Front(part.next(), rank, part));
    }
  }

  @Override
  public boolean hasNext() {
    return !fronts.isEmpty();
  }

  @Override
  public Event next() {
    Front front = fronts.remove();
    advance(front.rank, front.rest);
    return front.event;
  }
}
