package io.kernelpool.price.risk;

import org.jspecify.annotations.Nullable;

/** How one track's value at risk at one confidence fared. It takes the rounds in time order. */
public final class RiskBacktest {
  private final double confidence;
  private final Breaches lower = new Breaches();
  private final Breaches upper = new Breaches();

  /** Each side's breaches as a share of rounds, and the p-values of their tests. */
  public record Summary(
      double confidence,
      double lowerBreaches,
      double upperBreaches,
      double lowerKupiec,
      double upperKupiec,
      @Nullable Double lowerChristoffersen,
      @Nullable Double upperChristoffersen) {}

  public RiskBacktest(double confidence) {
    this.confidence = confidence;
  }

  /** An outcome that equals a quantile is no breach. */
  public void add(TailRisk risk, double outcome) {
    lower.add(outcome < risk.lowerQuantile());
    upper.add(outcome > risk.upperQuantile());
  }

  /** Needs at least one round. */
  public Summary summary() {
    double tail = TailRisk.tail(confidence);
    return new Summary(
        confidence,
        lower.share(),
        upper.share(),
        lower.kupiec(tail),
        upper.kupiec(tail),
        lower.christoffersen(),
        upper.christoffersen());
  }
}
