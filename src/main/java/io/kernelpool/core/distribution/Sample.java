package io.kernelpool.core.distribution;

import io.kernelpool.core.math.Lists;
import io.kernelpool.core.math.Range;
import io.kernelpool.core.math.Sorting;
import io.kernelpool.core.math.Steps;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.value.Require;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The empirical distribution of some draws, optionally weighted. A point is a single draw. */
public final class Sample implements ScalarDistribution {
  private static final double[] UNWEIGHTED = {};

  private final double[] draws;
  private final double[] weights;

  /** Sorted on first use: a sample that is only passed along never needs it. */
  private volatile @Nullable Steps steps;

  /** Weak, since no cache's budget counts them. */
  private volatile List<WeakReference<Sample>> suffixes = List.of();

  private volatile int @Nullable [] order;
  private volatile double mean = Double.NaN;
  private volatile double deviation = Double.NaN;
  private volatile double drawShare = Double.NaN;

  private Sample(double[] draws, double[] weights) {
    this.draws = draws;
    this.weights = weights;
  }

  public static Sample point(double value) {
    return new Sample(new double[] {Require.number("value", value)}, UNWEIGHTED);
  }

  public static Sample of(double... draws) {
    return new Sample(Require.numbers("values", draws), UNWEIGHTED);
  }

  /** Draws with weights on any positive scale. */
  public static Sample weighted(double[] draws, double[] weights) {
    double[] checked = Require.numbers("values", draws);
    Require.length("weights", weights, draws.length, "one entry per draw");
    return new Sample(checked, Require.weights("weights", weights));
  }

  /**
   * The sample of its last so many draws, which must be unweighted. Its own order spares that one a
   * sort.
   */
  public Sample suffix(int length) {
    if (length == size()) {
      return this;
    }
    for (WeakReference<Sample> made : suffixes) {
      Sample known = made.get();
      if (known != null && known.size() == length) {
        return known;
      }
    }
    int first = size() - length;
    double[] sorted = new double[length + 1];
    int kept = 0;
    for (int draw : order()) {
      sorted[kept] = draws[draw];
      // Whether a draw stays is a coin toss, so that is read from a sign bit, without a branch.
      kept += (first - 1 - draw) >>> 31;
    }
    Sample suffix = new Sample(Arrays.copyOfRange(draws, first, size()), UNWEIGHTED);
    suffix.steps = Steps.ofSorted(sorted, length);
    suffixes =
        Lists.with(
            Lists.filter(suffixes, made -> !made.refersTo(null)), new WeakReference<>(suffix));
    return suffix;
  }

  /** Takes over draws that are in increasing order. */
  static Sample ofSorted(double[] draws) {
    Sample sample = new Sample(draws, UNWEIGHTED);
    sample.steps = Steps.ofSorted(draws, draws.length);
    return sample;
  }

  /** Takes over arrays that were computed from valid distributions. */
  static Sample derived(double[] draws, double[] weights) {
    return new Sample(draws, weights);
  }

  static Sample ofSteps(Steps steps) {
    double[] masses = new double[steps.size()];
    Arrays.setAll(masses, steps::mass);
    Sample sample = new Sample(steps.values(), steps.size() == 1 ? UNWEIGHTED : masses);
    sample.steps = steps;
    return sample;
  }

  /** The number of draws. */
  public int size() {
    return draws.length;
  }

  public double[] draws() {
    return draws.clone();
  }

  /** The draws themselves, for a caller that only reads them. */
  public double[] sharedDraws() {
    return draws;
  }

  /** The weights as given; empty if there are none. */
  public double[] weights() {
    return weights.clone();
  }

  /** The mean probability of a draw: one over the effective sample size. */
  public double drawShare() {
    if (weights.length == 0) {
      return 1.0 / draws.length;
    }
    if (Double.isNaN(drawShare)) {
      double[] shares = Vectors.normalised(weights);
      drawShare = Vectors.dot(shares, shares);
    }
    return drawShare;
  }

  public boolean isWeighted() {
    return weights.length > 0;
  }

  /** Whether its draws are the last of another sample's, and neither has weights. */
  public boolean isSuffixOf(Sample longer) {
    int end = longer.size();
    return !isWeighted()
        && !longer.isWeighted()
        && size() <= end
        && Arrays.equals(draws, 0, size(), longer.draws, end - size(), end);
  }

  /** The draws' indexes in increasing order of value, for a caller that only reads them. */
  int[] order() {
    int[] known = order;
    if (known == null) {
      known = Sorting.order(draws);
      order = known;
    }
    return known;
  }

  public Steps steps() {
    Steps sorted = steps;
    if (sorted == null) {
      sorted =
          weights.length == 0
              ? Steps.ofSorted(Vectors.picked(draws, order()), draws.length)
              : Steps.ofWeightedDraws(draws, weights);
      steps = sorted;
    }
    return sorted;
  }

  @Override
  public int numbers() {
    return draws.length + weights.length;
  }

  @Override
  public double cdf(double x) {
    return steps().cdf(x);
  }

  @Override
  public double quantile(double level) {
    return steps().quantile(level);
  }

  @Override
  public double shortfall(double x) {
    return steps().shortfall(x);
  }

  @Override
  public double excess(double x) {
    return steps().excess(x);
  }

  /** Several schemes ask for the distance from the mean, so that one is kept. */
  @Override
  public double meanDistance(double x) {
    if (x != mean) {
      return shortfall(x) + excess(x);
    }
    if (Double.isNaN(deviation)) {
      deviation = shortfall(x) + excess(x);
    }
    return deviation;
  }

  @Override
  public double mean() {
    if (Double.isNaN(mean)) {
      mean = ScalarDistribution.super.mean();
    }
    return mean;
  }

  @Override
  public double variance() {
    return steps().meanSquareAbout(mean());
  }

  @Override
  public double[] knots() {
    return steps().values();
  }

  @Override
  public Sample affine(double shift, double scale) {
    Steps sorted = steps();
    Sample moved = new Sample(Vectors.affine(draws, shift, scale), weights);
    moved.steps = new Steps(Vectors.affine(sorted.values(), shift, scale), sorted.levels());
    return moved;
  }

  Sample clamped(Range range) {
    return new Sample(Arrays.stream(draws).map(range::clamp).toArray(), weights);
  }
}
