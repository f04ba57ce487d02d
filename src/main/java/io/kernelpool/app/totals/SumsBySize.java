package io.kernelpool.app.totals;

import java.util.Arrays;
import org.apache.commons.lang3.ArrayUtils;

/**
 * Sums of some figures of rounds, kept apart by the power of two of the equal pool's score. Rounds
 * can then be found absurd, and left out, after all have been seen.
 */
final class SumsBySize {
  /** What is summed. */
  enum Figure {
    ROUNDS(0),
    SCORE(1),
    EQUAL_SCORE(2),
    CONTRIBUTION(3);

    private final int place;

    Figure(int place) {
      this.place = place;
    }
  }

  private static final int FIGURES = Figure.values().length;

  /**
   * From trials: an absurd round's score has at least this many more binary digits than a high
   * one's.
   */
  private static final int ABSURD_DIGITS = 5;

  /** From trials: a high score is one that this share of the rounds reach, and at least three. */
  private static final double HIGH_SHARE = 0.1;

  private static final int FEWEST_HIGH = 3;

  /** From trials: an absurd round is also more than this share of the others together. */
  private static final double DECISIVE_SHARE = 0.1;

  private static final int OF_ZERO = Math.getExponent(0.0);

  /** In increasing order. */
  private int[] exponents = {};

  private double[] sums = {};

  /** A round whose equal score is not known has the size of 0. */
  void add(double equalScore, Figure figure, double amount) {
    int exponent = equalScore > 0 ? Math.getExponent(equalScore) : OF_ZERO;
    int at = Arrays.binarySearch(exponents, exponent);
    if (at < 0) {
      at = -at - 1;
      exponents = ArrayUtils.insert(at, exponents, exponent);
      sums = ArrayUtils.insert(FIGURES * at, sums, new double[FIGURES]);
    }
    sums[FIGURES * at + figure.place] += amount;
  }

  /** Over the rounds whose equal score is under a limit, which is a power of two or infinite. */
  double below(double limit, Figure figure) {
    double sum = 0;
    for (int at = 0; at < exponents.length && exponents[at] < Math.getExponent(limit); at++) {
      sum += sums[FIGURES * at + figure.place];
    }
    return sum;
  }

  /** The equal score from which a round is absurd; infinite where there are too few to tell. */
  double absurdFrom() {
    double wanted =
        Math.max(FEWEST_HIGH, HIGH_SHARE * below(Double.POSITIVE_INFINITY, Figure.ROUNDS));
    for (int at = exponents.length - 1; at >= 0 && exponents[at] > OF_ZERO; at--) {
      wanted -= sums[FIGURES * at + Figure.ROUNDS.place];
      if (wanted <= 0) {
        double limit = Math.scalb(1.0, exponents[at] + ABSURD_DIGITS);
        return Math.max(
            limit,
            Math.scalb(2.0, Math.getExponent(DECISIVE_SHARE * below(limit, Figure.EQUAL_SCORE))));
      }
    }
    return Double.POSITIVE_INFINITY;
  }
}
