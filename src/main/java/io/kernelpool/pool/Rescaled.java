package io.kernelpool.pool;

import io.kernelpool.distribution.ScalarDistribution;

/** The quantile average, stretched so that its spread matches its recent errors. */
final class Rescaled implements Scheme.Reshaping {
  /** The members' own spread counts as this many rounds of evidence. */
  private static final double PRIOR_ROUNDS = 5;

  @Override
  public String name() {
    return "rescaled";
  }

  @Override
  public Adjustment fit(RoundContext round) {
    double deviation = round.average().deviation();
    ErrorRecord past = round.errors();
    if (past == null || deviation == 0) {
      return new Adjustment(name(), 0, 1);
    }
    return new Adjustment(name(), 0, past.stretch(past.errors(), deviation, PRIOR_ROUNDS));
  }

  @Override
  public ScalarDistribution build(AverageForecast average, Adjustment adjustment) {
    return average.moved(adjustment);
  }
}
