package io.kernelpool.price.risk;

import org.jspecify.annotations.Nullable;

/** How one track's value at risk at one confidence fared. It takes the rounds in time order. */
public final class RiskBacktest {
  private final double confidence;
  private final Breaches lower = new Breaches();
  private final Breaches upper = new Breaches();

  /** A few rounds that overlap do the tests little harm. */
  private static final double MOST_OVERLAPPING = 0.1;

  private long rounds;
  private long overlapping;
  private long lastObservedAt = Long.MIN_VALUE;

  /**
   * Each side's breaches as a share of rounds, and the tests of them.
   *
   * @param overlapping whether rounds were issued before the last had settled, which makes the
   *     p-values invalid
   */
  public record Summary(
      double confidence,
      double lowerBreaches,
      double upperBreaches,
      double lowerKupiec,
      double upperKupiec,
      @Nullable Double lowerChristoffersen,
      @Nullable Double upperChristoffersen,
      String lowerLight,
      String upperLight,
      @Nullable Double lowerShortfallTest,
      @Nullable Double upperShortfallTest,
      boolean overlapping) {}

  public RiskBacktest(double confidence) {
    this.confidence = confidence;
  }

  /** An outcome that equals a quantile is no breach. */
  public void add(TailRisk risk, double outcome, long issuedAt, long observedAt) {
    lower.add(outcome < risk.lowerQuantile(), outcome, risk.lowerShortfall());
    upper.add(outcome > risk.upperQuantile(), outcome, risk.upperShortfall());
    rounds++;
    overlapping += issuedAt < lastObservedAt ? 1 : 0;
    lastObservedAt = observedAt;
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
        upper.christoffersen(),
        lower.light(tail),
        upper.light(tail),
        lower.shortfallTest(tail),
        upper.shortfallTest(tail),
        overlapping > MOST_OVERLAPPING * rounds);
  }
}
