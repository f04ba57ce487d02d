package io.kernelpool.pool.scheme.rescaled;

import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.Quantiles;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.math.Range;
import io.kernelpool.core.math.Sorting;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.pool.scheme.group.MemberMoments;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A weighted average of the members' quantile functions, which at each level leaves out the highest
 * and the lowest. Normals give a normal and points a point; anything else is taken at {@link
 * #LEVELS}, which is cheap to score and to store.
 *
 * @param deviation the absolute error that it expects of its own mean
 */
public record SkillAverage(ScalarDistribution forecast, double mean, double deviation) {
  /** The hubs' 23 levels, and three more in each tail. */
  private static final double[] LEVELS = {
    0.0005, 0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55,
    0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 0.975, 0.99, 0.995, 0.998, 0.9995
  };

  /** From trials: the share of the weight that lies in the middle, and is averaged. */
  private static final double MIDDLE = 0.3;

  static SkillAverage of(
      List<ScalarDistribution> members, MemberMoments moments, double[] weights) {
    boolean normal = true;
    double[] sds = new double[weights.length];
    for (int i = 0; i < weights.length; i++) {
      if (members.get(i) instanceof Normal member) {
        sds[i] = member.sd();
      } else {
        normal &= moments.deviations()[i] == 0;
      }
    }
    ScalarDistribution average;
    if (normal) {
      average = normal(middleMean(moments.means(), weights), middleMean(sds, weights));
    } else {
      List<double[]> tables = Lists.map(members, member -> member.quantiles(LEVELS));
      double[] quantiles = new double[LEVELS.length];
      Arrays.setAll(
          quantiles, k -> middleMean(Lists.toDoubles(tables, table -> table[k]), weights));
      average = tabulated(quantiles);
    }
    double mean = average.mean();
    return new SkillAverage(average, mean, average.meanDistance(mean));
  }

  /**
   * The weighted mean of the values in the {@link #MIDDLE}; exactly their value where they agree.
   */
  private static double middleMean(double[] values, double[] weights) {

    double from = (1 - MIDDLE) / 2;
    double below = 0;
    double mean = 0;
    for (int i : Sorting.order(values)) {
      double inside = Math.min(below + weights[i], from + MIDDLE) - Math.max(below, from);
      if (inside > 0) {
        mean =
            below <= from
                ? values[i]
                : mean + (values[i] - mean) * inside / (below - from + inside);
      }
      below += weights[i];
    }
    return mean;
  }

  /** The distribution with the quantiles that a function gives at {@link #LEVELS}. */
  public static ScalarDistribution tabulated(UnaryOperator<double[]> atLevels) {
    return tabulated(atLevels.apply(LEVELS));
  }

  private static ScalarDistribution tabulated(double[] quantiles) {
    double[] usable = new double[quantiles.length];
    Arrays.setAll(usable, k -> Range.USABLE.clamp(quantiles[k]));
    return usable[0] == usable[usable.length - 1]
        ? Sample.point(usable[0])
        : Quantiles.of(LEVELS, usable);
  }

  private static ScalarDistribution normal(double mean, double sd) {
    double centre = Range.USABLE.clamp(mean);
    return sd > 0 ? Normal.of(centre, Range.USABLE.clamp(sd)) : Sample.point(centre);
  }

  ScalarDistribution stretched(double factor) {
    if (forecast instanceof Quantiles table) {
      return tabulated(Vectors.affine(Vectors.affine(table.values(), -mean, 1), mean, factor));
    }
    return forecast instanceof Normal normal ? normal(mean, factor * normal.sd()) : forecast;
  }
}
