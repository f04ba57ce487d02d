package io.kernelpool.engine.timers;

import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;

/** Things that each fall due at a time, earliest first and otherwise in order of arrival. */
public final class DueQueue<T> {
  public static final long NEVER = Long.MAX_VALUE;

  private final Map<T, Entry<T>> entries = new HashMap<>(2);
  private final NavigableSet<Entry<T>> inOrder = new TreeSet<>();
  private long arrivals;

  private record Entry<T>(long due, long arrival, T item) implements Comparable<Entry<T>> {
    @Override
    public int compareTo(Entry<T> other) {
      return due != other.due ? Long.compare(due, other.due) : Long.compare(arrival, other.arrival);
    }
  }

  void addIfAbsent(T item, long due) {
    if (!contains(item)) {
      Entry<T> entry = new Entry<>(due, arrivals++, item);
      entries.put(item, entry);
      inOrder.add(entry);
    }
  }

  /** Sets when an item is due; {@link #NEVER} removes it. */
  public void set(T item, long due) {
    remove(item);
    if (due != NEVER) {
      addIfAbsent(item, due);
    }
  }

  public boolean contains(T item) {
    return entries.containsKey(item);
  }

  void remove(T item) {
    Entry<T> entry = entries.remove(item);
    if (entry != null) {
      inOrder.remove(entry);
    }
  }

  /** {@link #NEVER} for an item that is not waiting. */
  public long dueOf(T item) {
    Entry<T> entry = entries.get(item);
    return entry == null ? NEVER : entry.due;
  }

  public long firstDue() {
    return inOrder.isEmpty() ? NEVER : inOrder.first().due;
  }

  /** There must be one. */
  public T first() {
    return inOrder.first().item;
  }

  /** Removes and returns the first; there must be one. */
  public T take() {
    T item = first();
    remove(item);
    return item;
  }
}
