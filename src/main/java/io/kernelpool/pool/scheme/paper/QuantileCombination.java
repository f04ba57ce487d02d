package io.kernelpool.pool.scheme.paper;

import io.kernelpool.pool.round.Adjustment;
import io.kernelpool.pool.round.RoundContext;
import io.kernelpool.pool.round.Scheme;

/** The equally weighted average of the members' quantile functions. */
public final class QuantileCombination implements Scheme.Reshaping {
  public static final String NAME = "quantile";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Adjustment fit(RoundContext round) {
    return new Adjustment(NAME, 0, 1, null);
  }
}
