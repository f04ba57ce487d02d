package io.kernelpool.pool;

import io.kernelpool.distribution.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * How the mean of today's members fared in the window, oldest round first.
 *
 * @param means each round's member means; an absent member stands in as that round's average
 * @param errors each outcome less the average of those means
 * @param deviations the absolute error that each round's quantile average expected
 */
record ErrorRecord(double[][] means, double[] errors, double[] deviations) {
  /** A half-life of 12 rounds. */
  private static final double DECAY = Math.pow(0.5, 1.0 / 12);

  /** Keeps a stretched forecast in the range where its scores are finite. */
  private static final double LARGEST_DEVIATION = 1e100;

  static ErrorRecord of(List<PastRound> rounds, List<String> members) {
    double[][] means = new double[rounds.size()][];
    double[] errors = new double[rounds.size()];
    double[] deviations = new double[rounds.size()];
    for (int t = 0; t < means.length; t++) {
      PastRound round = rounds.get(t);
      double[] own = round.traits().means();
      double average = Vectors.mean(own);
      means[t] =
          members.equals(round.members())
              ? own
              : Arrays.stream(round.positionsOf(members))
                  .mapToDouble(at -> at < 0 ? average : own[at])
                  .toArray();
      errors[t] = round.outcome()[0] - Vectors.mean(means[t]);
      deviations[t] = round.traits().deviation();
    }
    return new ErrorRecord(means, errors, deviations);
  }

  /** The mean absolute value, weighted towards recent rounds. */
  static double recentSize(double[] values) {
    double sum = 0;
    double weight = 0;
    for (double value : values) {
      sum = DECAY * sum + Math.abs(value);
      weight = DECAY * weight + 1;
    }
    return sum / weight;
  }

  /** Recent errors over those promised, shrunk towards 1 by some rounds' weight. */
  double stretch(double[] realised, double deviation, double priorRounds) {
    // A round without spread promised nothing, so today's promise stands in.
    double promised =
        recentSize(Arrays.stream(deviations).map(d -> d > 0 ? d : deviation).toArray());
    double rounds = (1 - Math.pow(DECAY, realised.length)) / (1 - DECAY);
    double ratio =
        (rounds * recentSize(realised) / promised + priorRounds) / (rounds + priorRounds);
    return Math.min(ratio, LARGEST_DEVIATION / Math.max(deviation, 1));
  }
}
