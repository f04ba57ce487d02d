package io.kernelpool.core.distribution;

import io.kernelpool.core.math.Range;
import io.kernelpool.core.math.Sorting;
import io.kernelpool.core.math.Steps;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.value.Require;
import java.util.ArrayList;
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

  private volatile double mean = Double.NaN;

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
   * The last so many of some draws, for each of some lengths. They are sorted together, once, since
   * each is part of the longest.
   */
  public static List<Sample> suffixes(double[] draws, List<Integer> lengths) {
    double[] checked = Require.numbers("values", draws);
    int[] order = Sorting.order(checked);
    List<Sample> samples = new ArrayList<>();
    for (int length : lengths) {
      int first = checked.length - length;
      int[] own = new int[length + 1];
      for (int i = 0, found = 0; i < order.length; i++) {
        own[found] = order[i] - first;
        found += ~own[found] >>> 31;
      }
      Sample sample = new Sample(Arrays.copyOfRange(checked, first, checked.length), UNWEIGHTED);
      sample.steps = Steps.ofDraws(sample.draws, own);
      samples.add(sample);
    }
    return samples;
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
    double[] shares = Vectors.normalised(weights);
    return Vectors.dot(shares, shares);
  }

  public Steps steps() {
    Steps sorted = steps;
    if (sorted == null) {
      sorted =
          weights.length == 0
              ? Steps.ofDraws(draws, Sorting.order(draws))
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
    Steps sorted = steps();
    double sum = 0;
    for (int i = 0; i < sorted.size() && sorted.value(i) < x; i++) {
      sum += sorted.mass(i) * (x - sorted.value(i));
    }
    return sum;
  }

  @Override
  public double excess(double x) {
    Steps sorted = steps();
    double sum = 0;
    for (int i = sorted.size() - 1; i >= 0 && sorted.value(i) > x; i--) {
      sum += sorted.mass(i) * (sorted.value(i) - x);
    }
    return sum;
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
    Steps sorted = steps();
    double centre = mean();
    double sum = 0;
    for (int i = 0; i < sorted.size(); i++) {
      double gap = sorted.value(i) - centre;
      sum += sorted.mass(i) * gap * gap;
    }
    return sum;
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
