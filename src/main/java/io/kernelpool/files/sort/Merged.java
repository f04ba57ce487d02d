package io.kernelpool.files.sort;

import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Sorted sequences as one. Ties go to the earlier sequence. */
public final class Merged<T> implements Iterator<T> {
  private final Comparator<Front<T>> order;
  private final Queue<Front<T>> waiting;

  /** Kept out of the queue, since one sequence often leads for a long time. */
  private @Nullable Front<T> leader;

  private record Front<T>(T item, int rank, Iterator<? extends T> rest) {}

  public Merged(List<? extends Iterator<? extends T>> parts, Comparator<? super T> itemOrder) {
    order =
        (a, b) -> {
          int byItem = itemOrder.compare(a.item, b.item);
          return byItem != 0 ? byItem : Integer.compare(a.rank, b.rank);
        };
    waiting = new PriorityQueue<>(order);
    for (int rank = 0; rank < parts.size(); rank++) {
      Iterator<? extends T> part = parts.get(rank);
      if (part.hasNext()) {
        waiting.add(new Front<>(part.next(), rank, part));
      }
    }
    leader = waiting.poll();
  }

  @Override
  public boolean hasNext() {
    return leader != null;
  }

  /** The item that {@link #next} would give, or null at the end. */
  public @Nullable T peek() {
    return leader == null ? null : leader.item;
  }

  @Override
  public T next() {
    Front<T> front = leader;
    if (front == null) {
      throw new NoSuchElementException();
    }
    leader = front.rest.hasNext() ? new Front<>(front.rest.next(), front.rank, front.rest) : null;
    if (leader == null) {
      leader = waiting.poll();
    } else if (!waiting.isEmpty() && order.compare(waiting.element(), leader) < 0) {
      waiting.add(leader);
      leader = waiting.remove();
    }
    return front.item;
  }
}
