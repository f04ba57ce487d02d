package io.kernelpool.core.bytes;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What some schemes or forecasters have learned, each under its own name. Immutable, so a step can
 * be undone, and an earlier state kept for a round that must not know what came later.
 *
 * <p>A memory is decoded when it is first read, and encoded when it is first saved.
 */
public final class Memories {
  public static final Memories NONE = new Memories(Map.of());

  private static final Codec<Entry> ENTRY =
      new Codec<>((out, entry) -> out.putBytes(entry.bytes()), in -> new Entry(in.getBytes()));

  public static final Codec<Memories> CODEC =
      new Codec<>(
          (out, memories) -> out.putMap(ENTRY, memories.byName), in -> of(in.getMap(ENTRY)));

  private final Map<String, Entry> byName;
  private final int heapBytes;

  private record Decoded<T>(MemoryFormat<T> format, T memory) {
    byte[] encoded() {
      return format.codec().encode(memory, format.version());
    }
  }

  /** One memory, in either form or in both. */
  private static final class Entry {
    private byte @Nullable [] bytes;
    private @Nullable Decoded<?> decoded;

    /** Of its bytes, or else of those that it follows from. */
    private int size;

    Entry(byte[] bytes) {
      this.bytes = bytes;
      size = bytes.length;
    }

    Entry(Decoded<?> decoded, @Nullable Entry before) {
      this.decoded = decoded;
      size = before == null ? bytes().length : before.size;
    }

    byte[] bytes() {
      if (bytes == null) {
        bytes = requireNonNull(decoded).encoded();
        size = bytes.length;
      }
      return bytes;
    }

    @SuppressWarnings({"unchecked", "ReferenceEquality"}) // One format has one type.
    <T> T memory(MemoryFormat<T> format) {
      if (decoded == null || decoded.format != format) {
        decoded = new Decoded<>(format, format.codec().decode(bytes(), format.version()));
      }
      return (T) decoded.memory;
    }
  }

  private Memories(Map<String, Entry> byName) {
    this.byName = byName;
    int bytes = 0;
    for (Entry entry : byName.values()) {
      bytes += 150 + 2 * entry.size;
    }
    heapBytes = bytes;
  }

  private static Memories of(Map<String, Entry> byName) {
    return byName.isEmpty() ? NONE : new Memories(byName);
  }

  public <T> T get(MemoryFormat<T> format) {
    Entry entry = byName.get(format.name());
    return entry == null ? format.blank() : entry.memory(format);
  }

  public <T> Memories with(MemoryFormat<T> format, T memory) {
    Map<String, Entry> next = new LinkedHashMap<>(byName);
    next.put(format.name(), new Entry(new Decoded<>(format, memory), byName.get(format.name())));
    return new Memories(next);
  }

  public Set<String> names() {
    return Collections.unmodifiableSet(byName.keySet());
  }

  /** Those whose names pass a test. */
  public Memories only(Predicate<String> kept) {
    Map<String, Entry> rest = new LinkedHashMap<>(byName);
    return rest.keySet().removeIf(kept.negate()) ? of(rest) : this;
  }

  public boolean isEmpty() {
    return byName.isEmpty();
  }

  /** A rough size, for a cache's budget. */
  public int heapBytes() {
    return heapBytes;
  }
}
