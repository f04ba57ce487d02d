package io.kernelpool.pool;

/** The equally weighted average of the members' quantile functions. */
final class QuantileCombination implements Scheme.Reshaping {
  static final String NAME = "quantile";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Adjustment fit(RoundContext round) {
    return new Adjustment(NAME, 0, 1, null);
  }
}
