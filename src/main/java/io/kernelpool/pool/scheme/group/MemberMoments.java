package io.kernelpool.pool.scheme.group;

import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.math.Sorting;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.pool.round.RoundView;
import java.util.Arrays;
import java.util.List;

/**
 * A round's scalar forecasts in two numbers each.
 *
 * @param deviations the absolute error that each member expects of its own mean
 */
public record MemberMoments(List<String> members, double[] means, double[] deviations) {
  public static final RoundView<MemberMoments> OF_ROUND =
      new RoundView<>(round -> of(round.members(), round.scalars()));

  /** From trials: a member this many usual distances from the others is broken, not bold. */
  public static final double STRAY = 20;

  public static MemberMoments of(List<String> members, List<ScalarDistribution> forecasts) {
    double[] means = Lists.toDoubles(forecasts, ScalarDistribution::mean);
    double[] deviations = new double[means.length];
    Arrays.setAll(deviations, i -> forecasts.get(i).meanDistance(means[i]));
    return new MemberMoments(members, means, deviations);
  }

  /** The weighted mean of the means; exactly their value where they are all the same. */
  public double mean(double[] weights) {
    double middle = median(means);
    return middle + Vectors.dot(weights, Vectors.affine(means, -middle, 1));
  }

  /**
   * Which members lie absurdly far from the others, as one in the wrong units does. Never all.
   *
   * @param usualError of the track; 0 if unknown
   * @param lastOutcome decides between two members; NaN if unknown
   */
  public boolean[] strays(double usualError, double lastOutcome) {
    boolean[] strays = new boolean[means.length];
    boolean pair = means.length == 2;
    if (pair && Double.isNaN(lastOutcome)) {
      return strays;
    }
    double anchor = pair ? median(new double[] {means[0], means[1], lastOutcome}) : median(means);
    double[] distances = new double[means.length];
    Arrays.setAll(distances, i -> Math.abs(means[i] - anchor) + deviations[i]);
    double usual = Math.max(usualError, pair ? Vectors.min(distances) : median(distances));
    for (int i = 0; i < strays.length; i++) {
      strays[i] = usual > 0 && distances[i] > STRAY * usual;
    }
    return strays;
  }

  public static double median(double[] values) {
    return Vectors.percentile(values, 0.5);
  }

  /** The lower of the two in the middle, so that of two values a wild one has no say. */
  public static double lowMedian(double[] values) {
    return values[Sorting.order(values)[(values.length - 1) / 2]];
  }

  /** How far a middling member's forecast lies from the middle one's mean. Two have no middle. */
  public double spread() {
    if (means.length == 2) {
      return Vectors.min(deviations);
    }
    double middle = lowMedian(means);
    double[] distances = new double[means.length];
    Arrays.setAll(distances, i -> Math.abs(means[i] - middle) + deviations[i]);
    return lowMedian(distances);
  }

  /** The weights with none for the strays. */
  public static double[] without(boolean[] strays, double[] weights) {
    double[] kept = new double[weights.length];
    Arrays.setAll(kept, i -> strays[i] ? 0 : Math.max(weights[i], Double.MIN_NORMAL));
    return Vectors.normalised(kept);
  }
}
