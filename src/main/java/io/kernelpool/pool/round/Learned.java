package io.kernelpool.pool.round;

import io.kernelpool.core.bytes.Memories;
import io.kernelpool.core.bytes.MemoryFormat;

/**
 * The schemes' memories that bear on one track.
 *
 * @param shared by every track of its group or, with no group, of its series
 */
public record Learned(Memories track, Memories shared) {
  public static final Learned NOTHING = new Learned(Memories.NONE, Memories.NONE);

  public <T> Learned withTrack(MemoryFormat<T> format, T memory) {
    return new Learned(track.with(format, memory), shared);
  }

  public <T> Learned withShared(MemoryFormat<T> format, T memory) {
    return new Learned(track, shared.with(format, memory));
  }
}
