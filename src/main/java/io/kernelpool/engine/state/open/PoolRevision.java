package io.kernelpool.engine.state.open;

import io.kernelpool.pool.round.CombinedRound;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A round's combination, with what it was made from.
 *
 * @param forecasts in the order of the members
 * @param lessons how often the track's window and its group's memories had changed by then
 * @param asOf the newest outcome learned from
 */
public record PoolRevision(
    List<ForecastRef> forecasts,
    long lessons,
    long issuedAt,
    @Nullable Long asOf,
    CombinedRound combination) {
  /** A rough size, for a cache's budget. */
  public int heapBytes() {
    int components = combination.geometry().size();
    return 500 + 4 * components * (components + 1 + 2 * combination.weights().size());
  }

  public boolean hasSameBasisAs(@Nullable PoolRevision other) {
    return other != null && lessons == other.lessons && forecasts.equals(other.forecasts);
  }
}
