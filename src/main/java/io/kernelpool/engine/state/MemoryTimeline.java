package io.kernelpool.engine.state;

import io.kernelpool.core.bytes.Memories;
import java.util.ArrayList;
import java.util.List;

/**
 * What schemes have learned, and some earlier states of it, so that a round which arrives out of
 * order is pooled with what was known at its time.
 *
 * @param learnedThrough the latest observedAt that went into {@code latest}
 * @param lessons how often it has changed; it never goes back
 * @param earlier oldest first
 */
public record MemoryTimeline(
    Memories latest, long learnedThrough, long lessons, List<Checkpoint> earlier) {
  public static final MemoryTimeline EMPTY =
      new MemoryTimeline(Memories.NONE, Long.MIN_VALUE, 0, List.of());

  private static final int MOST_CHECKPOINTS = 32;

  /** An earlier state, which the group keeps under the serial number. */
  public record Checkpoint(long serial, long learnedThrough, long lessons) {}

  /** The memories that were known by some time, and the newest outcome in them. */
  public record Known(Memories memories, long learnedThrough) {}

  public Known knownAt(long time, GroupState group) {
    if (learnedThrough <= time) {
      return new Known(latest, learnedThrough);
    }
    for (int i = earlier.size() - 1; i >= 0; i--) {
      Checkpoint each = earlier.get(i);
      if (each.learnedThrough <= time) {
        return new Known(group.checkpoints().require(each.serial), each.learnedThrough);
      }
    }
    return new Known(Memories.NONE, Long.MIN_VALUE);
  }

  /** The timeline after an outcome has taught something. */
  public MemoryTimeline after(Memories next, long observedAt, GroupState group) {
    if (next.equals(latest)) {
      return this;
    }
    List<Checkpoint> kept = earlier;
    if (observedAt > learnedThrough && !latest.isEmpty()) {
      kept = new ArrayList<>(earlier);
      kept.add(new Checkpoint(group.takeSerial(), learnedThrough, lessons));
      group.checkpoints().put(kept.get(kept.size() - 1).serial, latest);
      if (kept.size() > MOST_CHECKPOINTS) {
        group.checkpoints().remove(kept.remove(leastMissed(kept)).serial);
      }
    }
    return new MemoryTimeline(next, Math.max(observedAt, learnedThrough), lessons + 1, kept);
  }

  /** The checkpoint whose loss leaves the smallest gap for its age, so recent ones stay dense. */
  private int leastMissed(List<Checkpoint> kept) {
    int least = 0;
    double smallest = Double.POSITIVE_INFINITY;
    for (int i = 0; i < kept.size() - 1; i++) {
      long gap = kept.get(i + 1).lessons - (i == 0 ? 0 : kept.get(i - 1).lessons);
      double relative = (double) gap / (lessons - kept.get(i).lessons);
      if (relative < smallest) {
        smallest = relative;
        least = i;
      }
    }
    return least;
  }

  public void dropCheckpoints(GroupState group) {
    earlier.forEach(each -> group.checkpoints().remove(each.serial));
  }

  public MemoryTimeline cleared(GroupState group) {
    dropCheckpoints(group);
    return new MemoryTimeline(
        Memories.NONE, Long.MIN_VALUE, latest.isEmpty() ? lessons : lessons + 1, List.of());
  }
}
