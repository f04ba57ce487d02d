package io.kernelpool.pool;

import io.kernelpool.bytes.Codec;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * What each scheme has learned, as bytes that only that scheme reads. Immutable, so an earlier
 * state can be kept for a round that must not know what came later.
 */
public record SchemeMemories(Map<String, byte[]> byName) {
  public static final SchemeMemories NONE = new SchemeMemories(Map.of());

  public static final Codec<SchemeMemories> CODEC =
      new Codec<>(
          (out, memories) -> out.putMap(Codec.BYTES, memories.byName),
          in -> new SchemeMemories(in.getMap(Codec.BYTES)));

  public <T> T get(MemoryFormat<T> format) {
    byte[] bytes = byName.get(format.name());
    return bytes == null ? format.blank() : format.codec().decode(bytes, format.version());
  }

  public <T> SchemeMemories with(MemoryFormat<T> format, T memory) {
    Map<String, byte[]> next = new LinkedHashMap<>(byName);
    next.put(format.name(), format.codec().encode(memory, format.version()));
    return new SchemeMemories(next);
  }

  public boolean isEmpty() {
    return byName.isEmpty();
  }

  /** A rough size, for a cache's budget. */
  public int heapBytes() {
    int bytes = 0;
    for (byte[] each : byName.values()) {
      bytes += 100 + each.length;
    }
    return bytes;
  }
}
