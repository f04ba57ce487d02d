package io.kernelpool.state;

import io.kernelpool.pool.CombinedRound;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A round's combination, with what it was made from.
 *
 * @param forecasts in the order of the members
 * @param lessons the track's count of lessons at the time
 * @param asOf the newest outcome learned from
 */
public record PoolRevision(
    List<ForecastRef> forecasts,
    long lessons,
    long issuedAt,
    @Nullable Long asOf,
    CombinedRound combination) {
  public boolean hasSameBasisAs(@Nullable PoolRevision other) {
    return other != null && lessons == other.lessons && forecasts.equals(other.forecasts);
  }
}
