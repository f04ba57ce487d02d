package io.kernelpool.core.math;

/** Rounds numbers to decimal places, so that they are short as text. */
public final class Decimals {
  /** Up to here a power of ten is exact, and so is the nearest double to a rounded number. */
  private static final int MOST_PLACES = 22;

  private static final double[] POWERS = powers();

  private Decimals() {}

  private static double[] powers() {
    double[] powers = new double[MOST_PLACES + 1];
    for (int k = 0; k < powers.length; k++) {
      powers[k] = k == 0 ? 1 : 10 * powers[k - 1];
    }
    return powers;
  }

  /** The fewest places, from 0, whose last is worth at most a step; past 22 if none is. */
  public static int placesFor(double step) {
    int places = 0;
    while (places <= MOST_PLACES && step * POWERS[places] < 1) {
      places++;
    }
    return places;
  }

  /** The number as it is, where it has no such places to lose. */
  public static double rounded(double number, int places) {
    if (places > MOST_PLACES || !(Math.abs(number * POWERS[places]) < 1e15)) {
      return number;
    }
    return Math.rint(number * POWERS[places]) / POWERS[places] + 0.0;
  }
}
