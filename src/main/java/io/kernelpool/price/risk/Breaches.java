package io.kernelpool.price.risk;

import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.jspecify.annotations.Nullable;

/** The breaches of one side's value at risk, round after round, and the tests of them. */
final class Breaches {
  private static final ChiSquaredDistribution ONE_DEGREE = ChiSquaredDistribution.of(1);

  /** Pairs of successive rounds, by whether the first and then the second was a breach. */
  private final long[][] pairs = new long[2][2];

  private long rounds;
  private long breaches;
  private int previous;
  private RecentBreaches recent = RecentBreaches.NONE;

  /** The breaches, each over its forecast shortfall, and the rounds whose shortfall was not 0. */
  private double depths;

  private long roundsWithShortfall;

  void add(boolean breached, double outcome, double shortfall) {
    recent = recent.after(breached);
    if (shortfall != 0) {
      roundsWithShortfall++;
      depths += breached ? outcome / shortfall : 0;
    }
    int current = breached ? 1 : 0;
    if (rounds++ > 0) {
      pairs[previous][current]++;
    }
    breaches += current;
    previous = current;
  }

  double share() {
    return (double) breaches / rounds;
  }

  String light(double probability) {
    return recent.light(probability);
  }

  /** Acerbi and Székely's Z2. Null if no round had a shortfall to divide by. */
  @Nullable Double shortfallTest(double probability) {
    double test = 1 - depths / (roundsWithShortfall * probability);
    return Double.isFinite(test) ? test : null;
  }

  /** Kupiec's p-value for the claim that a breach has this probability. */
  double kupiec(double probability) {
    long quiet = rounds - breaches;
    return pValue(bestFit(quiet, breaches) - logLikelihood(quiet, breaches, probability));
  }

  /**
   * Christoffersen's p-value for the claim that a breach does not depend on whether the round
   * before had one. Null with a single round.
   */
  @Nullable Double christoffersen() {
    if (rounds < 2) {
      return null;
    }
    double apart = bestFit(pairs[0][0], pairs[0][1]) + bestFit(pairs[1][0], pairs[1][1]);
    return pValue(apart - bestFit(pairs[0][0] + pairs[1][0], pairs[0][1] + pairs[1][1]));
  }

  private static double pValue(double logLikelihoodRatio) {
    return ONE_DEGREE.survivalProbability(2 * logLikelihoodRatio);
  }

  private static double bestFit(long quiet, long breached) {
    return logLikelihood(quiet, breached, (double) breached / (quiet + breached));
  }

  private static double logLikelihood(long quiet, long breached, double probability) {
    return (quiet == 0 ? 0 : quiet * Math.log1p(-probability))
        + (breached == 0 ? 0 : breached * Math.log(probability));
  }
}
