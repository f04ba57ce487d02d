package io.kernelpool.api;

import io.kernelpool.core.bytes.Memories;
import io.kernelpool.store.codec.SavedPools;
import java.util.List;

/**
 * What the pools of one group have learned together. The library has no event times, so outcomes
 * that are learned with no round combined in between count as observed at one time.
 */
final class SharedLearning {
  private Memories memories = Memories.NONE;

  /** Odd after a round was combined, and even after an outcome was learned. */
  private long clock;

  SharedLearning() {}

  SharedLearning(SavedPools saved) {
    memories = saved.shared();
    clock = saved.clock();
  }

  Memories memories() {
    return memories;
  }

  void setMemories(Memories next) {
    memories = next;
  }

  long issueTime() {
    clock |= 1;
    return clock;
  }

  long observationTime() {
    clock += clock & 1;
    return clock;
  }

  byte[] save(List<SavedPools.Track> tracks) {
    return new SavedPools(clock, memories, tracks).toBytes();
  }
}
