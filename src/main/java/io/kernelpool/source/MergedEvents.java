package io.kernelpool.source;

import io.kernelpool.event.Input;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;

/** Sorted sequences of events as one. Ties go to the earlier sequence. */
final class MergedEvents<T extends Input> implements Iterator<T> {
  private final Queue<Front<T>> fronts =
      new PriorityQueue<>(
          Comparator.<Front<T>, Input>comparing(Front::event, Input.TIME_ORDER)
              .thenComparingInt(Front::rank));

  private record Front<T>(T event, int rank, Iterator<? extends T> rest) {}

  MergedEvents(List<? extends Iterator<? extends T>> parts) {
    for (int rank = 0; rank < parts.size(); rank++) {
      advance(rank, parts.get(rank));
    }
  }

  private void advance(int rank, Iterator<? extends T> part) {
    if (part.hasNext()) {
      fronts.add(new Front<T>(part.next(), rank, part));
    }
  }

  @Override
  public boolean hasNext() {
    return !fronts.isEmpty();
  }

  @Override
  public T next() {
    Front<T> front = fronts.remove();
    advance(front.rank, front.rest);
    return front.event;
  }
}
