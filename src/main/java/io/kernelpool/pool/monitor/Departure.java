package io.kernelpool.pool.monitor;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One way in which normal scores can stop being standard normal.
 *
 * @param axis the direction that a bias is in
 * @param size the scores' standard deviation or, for a bias, their mean
 * @param share its part of the false-alarm budget
 */
public record Departure(AlertKind kind, int axis, double size, double share) {
  private static final List<List<Departure>> BY_AXES =
      IntStream.rangeClosed(0, 16).mapToObj(Departure::bank).toList();

  /**
   * Each departure comes mild and then strong. Stored detectors refer to them by position, so the
   * order is part of the state format.
   */
  static List<Departure> forAxes(int axes) {
    return BY_AXES.get(axes);
  }

  private static List<Departure> bank(int axes) {
    List<Departure> bank = new ArrayList<>();
    addPair(bank, AlertKind.OVERCONFIDENT, 0, 1.5, 2, 0.25);
    // Too wide a forecast leaves the least evidence per round, so it gets the largest share.
    addPair(bank, AlertKind.UNDERCONFIDENT, 0, 1 / 1.5, 0.4, 0.4);
    for (int axis = 0; axis < axes; axis++) {
      addPair(bank, AlertKind.BIASED, axis, 0.6, 1.5, 0.175 / axes);
      addPair(bank, AlertKind.BIASED, axis, -0.6, -1.5, 0.175 / axes);
    }
    return List.copyOf(bank);
  }

  private static void addPair(
      List<Departure> bank, AlertKind kind, int axis, double mild, double strong, double share) {
    bank.add(new Departure(kind, axis, mild, 0.8 * share));
    bank.add(new Departure(kind, axis, strong, 0.2 * share));
  }

  /** The log of how much likelier a normal score is under this departure than under calibration. */
  double logLikelihoodRatio(double score) {
    if (kind == AlertKind.BIASED) {
      return size * (score - size / 2);
    }
    return score * score * (1 - 1 / (size * size)) / 2 - Math.log(size);
  }
}
