package io.kernelpool.state;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Holds changes back from another storage until they are flushed. Only a key's last is written. */
public final class DeferredStorage implements Storage {
  /** Past this many, changes are written early, so that one heavy event can't fill the heap. */
  private static final int MOST_PENDING = 64;

  private final Storage target;
  private final List<Deferred<?, ?>> tables = new ArrayList<>();
  private int pending;
  private long changes;
  private boolean overflowed;

  public DeferredStorage(Storage target) {
    this.target = target;
  }

  @Override
  public <K, V> Table<K, V> table(char tag, Codec<K> keys, Codec<V> values) {
    return deferred(target.table(tag, keys, values));
  }

  @Override
  public <K, V> Table<K, V> archive(char tag, Codec<K> keys, Codec<V> values) {
    return deferred(target.archive(tag, keys, values));
  }

  /** Not held back: whoever changes a cached value must flush. */
  @Override
  public <K, V> Slots<K, V> cache(char tag, ToIntFunction<V> bytes) {
    return target.cache(tag, bytes);
  }

  private <K, V> Table<K, V> deferred(Table<K, V> table) {
    Deferred<K, V> deferred = new Deferred<>(table);
    tables.add(deferred);
    return deferred;
  }

  /** How many changes there have ever been. */
  public long changes() {
    return changes;
  }

  /** Whether some changes since the last flush were written early. */
  public boolean overflowed() {
    return overflowed;
  }

  public void flush() {
    tables.forEach(Deferred::write);
    pending = 0;
    overflowed = false;
  }

  private void writeEarly() {
    boolean anyPending = pending > 0 || overflowed;
    flush();
    overflowed = anyPending;
  }

  private final class Deferred<K, V> implements Table<K, V> {
    private final Table<K, V> table;

    /** An empty value is a deletion. */
    private final Map<K, Optional<V>> changed = new LinkedHashMap<>(4);

    Deferred(Table<K, V> table) {
      this.table = table;
    }

    @Override
    public @Nullable V get(K key) {
      Optional<V> change = changed.get(key);
      return change == null ? table.get(key) : change.orElse(null);
    }

    @Override
    public void put(K key, V value) {
      note(key, Optional.of(value));
    }

    @Override
    public void delete(K key) {
      note(key, Optional.empty());
    }

    private void note(K key, Optional<V> change) {
      changes++;
      if (changed.put(key, change) == null && ++pending > MOST_PENDING) {
        writeEarly();
      }
    }

    @Override
    public void forEach(Consumer<V> visitor) {
      writeEarly();
      table.forEach(visitor);
    }

    @Override
    public List<V> requireRun(List<K> keys) {
      return changed.isEmpty() ? table.requireRun(keys) : Table.super.requireRun(keys);
    }

    @Override
    public void release(K key) {
      table.release(key);
    }

    void write() {
      if (!changed.isEmpty()) {
        changed.forEach(
            (key, change) -> {
              if (change.isPresent()) {
                table.put(key, change.get());
              } else {
                table.delete(key);
              }
            });
        changed.clear();
      }
    }
  }
}
