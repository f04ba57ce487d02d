package io.kernelpool.state;

import io.kernelpool.pool.Combination;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A round's combination, with what it was made from.
 *
 * @param forecasts in the order of the members
 * @param lessons the track's count of lessons at the time
 * @param asOf the newest outcome learned from
 */
public record Pooling(
    List<Filed> forecasts,
    long lessons,
    long issuedAt,
    @Nullable Long asOf,
    Combination combination) {
  public boolean hasSameBasisAs(@Nullable Pooling other) {
    return other != null && lessons == other.lessons && forecasts.equals(other.forecasts);
  }
}
