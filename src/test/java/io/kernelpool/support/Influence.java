package io.kernelpool.support;

import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.price.risk.TailRisk;

/** How far one fault moves what is published, against the same input without it. */
public final class Influence {
  /** The rounds after a wrong value by which it must have been forgotten. */
  public static final int LATER = 100;

  /** What may be left of it then, as a share of the 90% band's width. */
  public static final double MOST = 0.1;

  private Influence() {}

  /** The largest change in a quantile from 1% to 99%, or in a 99% shortfall. */
  public static double between(ScalarDistribution clean, ScalarDistribution harmed) {
    TailRisk due = TailRisk.of(clean, 0.99);
    TailRisk got = TailRisk.of(harmed, 0.99);
    double most =
        Math.max(
            Math.abs(got.lowerShortfall() - due.lowerShortfall()),
            Math.abs(got.upperShortfall() - due.upperShortfall()));
    for (double level : PoolSettings.LEVELS.defaultValue()) {
      most = Math.max(most, Math.abs(harmed.quantile(level) - clean.quantile(level)));
    }
    return most / band(clean);
  }

  public static double band(ScalarDistribution forecast) {
    return forecast.quantile(0.95) - forecast.quantile(0.05);
  }
}
