package io.kernelpool.pool;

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
