package io.kernelpool.pool;

/**
 * The schemes' memories that bear on one track.
 *
 * @param shared by every track of its group or, with no group, of its series
 */
public record Learned(SchemeMemories track, SchemeMemories shared) {
  public static final Learned NOTHING = new Learned(SchemeMemories.NONE, SchemeMemories.NONE);

  public <T> Learned withTrack(MemoryFormat<T> format, T memory) {
    return new Learned(track.with(format, memory), shared);
  }

  public <T> Learned withShared(MemoryFormat<T> format, T memory) {
    return new Learned(track, shared.with(format, memory));
  }
}
