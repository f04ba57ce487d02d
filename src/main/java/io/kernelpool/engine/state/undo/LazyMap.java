package io.kernelpool.engine.state.undo;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A map whose values need not all be in memory. Given a source, it reads a value when first asked,
 * and lists its changes for whoever saves it. Without one, as in a backtest, it is a plain map.
 */
public final class LazyMap<K, V> {
  private final Map<K, @Nullable V> held = new HashMap<>(4);
  private final UndoLog undo;
  private final AtomicLong groupBytes;
  private final ToIntFunction<V> heapBytes;

  /** The keys changed since the last save, each with the value that was held then. */
  private final Map<K, Optional<V>> changed = new LinkedHashMap<>(4);

  private final List<K> finished = new ArrayList<>(0);
  private @Nullable Function<K, @Nullable V> source;
  private boolean inHead;

  /** Hears of one change; a null value is none, or one that was never read. */
  @FunctionalInterface
  public interface ChangeListener<K, V> {
    void changed(K key, @Nullable V before, @Nullable V after);
  }

  public LazyMap(UndoLog undo, AtomicLong groupBytes, ToIntFunction<V> heapBytes) {
    this.undo = undo;
    this.groupBytes = groupBytes;
    this.heapBytes = heapBytes;
  }

  public @Nullable V get(K key) {
    V value = held.get(key);
    if (value == null && source != null && !inHead && !changed.containsKey(key)) {
      value = source.apply(key);
      hold(key, value);
    }
    return value;
  }

  /** The value under a key that other state refers to. */
  public V require(K key) {
    V value = get(key);
    if (value == null) {
      throw new IllegalStateException("The state refers to a missing entry: " + key);
    }
    return value;
  }

  public void remove(K key) {
    put(key, null);
  }

  /** A null value removes the key. */
  public void put(K key, @Nullable V value) {
    V old = hold(key, value);
    boolean first = source != null && changed.putIfAbsent(key, Optional.ofNullable(old)) == null;
    undo.add(
        () -> {
          hold(key, old);
          if (first) {
            changed.remove(key);
          }
        });
  }

  /** Says that a value is unlikely to be read again, so that it need not stay once it is saved. */
  public void finishedWith(K key) {
    if (source != null) {
      finished.add(key);
    }
  }

  /** Puts a value in memory as it is stored, and returns the one that was there. */
  public @Nullable V hold(K key, @Nullable V value) {
    V old = value == null ? drop(key) : held.put(key, value);
    if (source != null) {
      groupBytes.addAndGet(sizeOf(value) - sizeOf(old));
    }
    return old;
  }

  /**
   * A removed entry still points to the next in its bucket. Once one is in the old heap, that chain
   * keeps each later entry from the young collector, so entries are emptied first.
   */
  private @Nullable V drop(K key) {
    V old = held.replace(key, null);
    held.remove(key);
    return old;
  }

  public int sizeOf(@Nullable V value) {
    return value == null ? 0 : heapBytes.applyAsInt(value);
  }

  public void readFrom(Function<K, @Nullable V> stored) {
    source = stored;
  }

  /** Whether the values are saved within their owner's record, and so are all in memory. */
  public boolean isInHead() {
    return inHead;
  }

  public void setInHead(boolean within) {
    inHead = within;
  }

  /** Passes on the changes since the last call, which then count as saved. */
  public void takeChanges(ChangeListener<K, V> listener) {
    if (!changed.isEmpty()) {
      changed.forEach((key, before) -> listener.changed(key, before.orElse(null), held.get(key)));
      changed.clear();
    }
    finished.forEach(key -> hold(key, null));
    finished.clear();
  }

  /** Lets go of all that can be read again. Changes must have been saved. */
  public void release() {
    if (!inHead) {
      discard();
    }
  }

  public void discard() {
    if (!held.isEmpty()) {
      held.values().forEach(value -> groupBytes.addAndGet(-sizeOf(value)));
      held.clear();
    }
  }
}
