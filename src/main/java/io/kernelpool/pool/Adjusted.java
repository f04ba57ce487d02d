package io.kernelpool.pool;

import io.kernelpool.distribution.ScalarDistribution;

/**
 * The quantile average with its centre corrected by regression and its spread matched to the errors
 * that remain. Where the members are all points it is a normal, and the scale is its sd.
 */
final class Adjusted implements Scheme.Reshaping {
  private static final double PRIOR_ROUNDS = 1;
  private static final double SD_PER_MEAN_DEVIATION = Math.sqrt(Math.PI / 2);

  @Override
  public String name() {
    return "adjusted";
  }

  @Override
  public Adjustment fit(RoundContext round) {
    double deviation = round.average().deviation();
    ErrorRecord past = round.errors();
    if (past == null) {
      return new Adjustment(name(), 0, deviation == 0 ? 0 : 1);
    }
    RidgeRegression.Fit fit =
        RidgeRegression.best(past.means(), past.errors(), round.average().memberMeans());
    double scale =
        deviation == 0
            ? SD_PER_MEAN_DEVIATION * ErrorRecord.recentSize(fit.heldOutErrors())
            : past.stretch(fit.heldOutErrors(), deviation, PRIOR_ROUNDS);
    return new Adjustment(name(), fit.prediction(), scale);
  }

  @Override
  public ScalarDistribution build(AverageForecast average, Adjustment adjustment) {
    return average.deviation() == 0 ? average.spreadOut(adjustment) : average.moved(adjustment);
  }
}
