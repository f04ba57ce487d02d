package io.kernelpool.core.bytes;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What some schemes or forecasters have learned, each under its own name. Immutable, so a step can
 * be undone, and an earlier state kept for a round that must not know what came later.
 *
 * <p>A memory is decoded when it is first read, and encoded when it is first saved.
 */
public final class Memories {
  public static final Memories NONE = new Memories(List.of(), new Entry[0]);

  private static final Codec<Entry> ENTRY =
      new Codec<>((out, entry) -> out.putBytes(entry.bytes()), in -> new Entry(in.getBytes()));

  public static final Codec<Memories> CODEC =
      new Codec<>(
          (out, memories) -> out.putMap(ENTRY, memories.byName()), in -> of(in.getMap(ENTRY)));

  /** So few, and so often replaced, that a list beats a map. */
  private final List<String> names;

  private final Entry[] entries;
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

  private Memories(List<String> names, Entry[] entries) {
    this.names = names;
    this.entries = entries;
    int bytes = 0;
    for (Entry entry : entries) {
      bytes += 150 + 2 * entry.size;
    }
    heapBytes = bytes;
  }

  private static Memories of(Map<String, Entry> byName) {
    return byName.isEmpty()
        ? NONE
        : new Memories(List.copyOf(byName.keySet()), byName.values().toArray(new Entry[0]));
  }

  private Map<String, Entry> byName() {
    Map<String, Entry> byName = new LinkedHashMap<>();
    for (int i = 0; i < entries.length; i++) {
      byName.put(names.get(i), entries[i]);
    }
    return byName;
  }

  public <T> T get(MemoryFormat<T> format) {
    int at = names.indexOf(format.name());
    return at < 0 ? format.blank() : entries[at].memory(format);
  }

  public <T> Memories with(MemoryFormat<T> format, T memory) {
    int at = names.indexOf(format.name());
    Entry[] next = new Entry[entries.length + (at < 0 ? 1 : 0)];
    System.arraycopy(entries, 0, next, 0, entries.length);
    next[at < 0 ? entries.length : at] =
        new Entry(new Decoded<>(format, memory), at < 0 ? null : entries[at]);
    return new Memories(
        at < 0 ? Stream.concat(names.stream(), Stream.of(format.name())).toList() : names, next);
  }

  public List<String> names() {
    return names;
  }

  /** Those whose names pass a test. */
  public Memories only(Predicate<String> kept) {
    for (String name : names) {
      if (!kept.test(name)) {
        Map<String, Entry> rest = byName();
        rest.keySet().removeIf(kept.negate());
        return of(rest);
      }
    }
    return this;
  }

  public boolean isEmpty() {
    return entries.length == 0;
  }

  /** A rough size, for a cache's budget. */
  public int heapBytes() {
    return heapBytes;
  }
}
