package io.kernelpool.core.input;

import java.util.Map;

/**
 * An order to forget, and its place among the inputs.
 *
 * @param ends for each partition of an input topic, the first offset that comes after the order
 * @param readAt when this instance read it, by which time all input before it had been sent
 */
public record PlacedForget(Forget order, Map<Partition, Long> ends, long readAt) {

  /** One partition of a topic. */
  public record Partition(String topic, int number) {}

  /** A partition that the order does not know of was made after it. */
  public boolean comesBefore(Origin input) {
    return input instanceof Origin.Topic at
        && at.offset() >= ends.getOrDefault(new Partition(at.topic(), at.partition()), 0L);
  }
}
