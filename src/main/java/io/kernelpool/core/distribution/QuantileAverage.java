package io.kernelpool.core.distribution;

import io.kernelpool.core.math.Lists;
import io.kernelpool.core.math.Quadrature;
import io.kernelpool.core.math.StandardNormal;
import io.kernelpool.core.math.Steps;
import io.kernelpool.core.math.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The distribution whose quantile function is the plain average of others'. */
public final class QuantileAverage implements ScalarDistribution {
  /** The nearest that a level can come to 1, used on both sides alike. */
  private static final double EDGE = 0x1p-53;

  private static final int LONG_SAMPLE = 200;

  private final List<ScalarDistribution> parts;

  private QuantileAverage(List<ScalarDistribution> parts) {
    this.parts = List.copyOf(parts);
  }

  /** The average in the simplest type that holds it: normals give a normal, samples a sample. */
  public static ScalarDistribution of(List<ScalarDistribution> parts) {
    if (Lists.all(parts, parts.get(0)::equals)) {
      return parts.get(0);
    }
    QuantileAverage average = new QuantileAverage(parts);
    if (Lists.all(parts, Sample.class::isInstance)) {
      return ofSteps(parts.stream().map(part -> ((Sample) part).steps()).toList());
    }
    if (Lists.all(parts, part -> part instanceof Normal || isPoint(part))) {
      return new Normal(
          average.mean(), average.average(part -> part instanceof Normal normal ? normal.sd() : 0));
    }
    return average;
  }

  /**
   * As {@link #of}, but long samples stay apart. The CRPS then takes one pass over each, which is
   * far quicker than merging them; anything that needs every step is slower.
   */
  public static ScalarDistribution forScoring(List<ScalarDistribution> parts) {
    boolean isLong =
        Lists.any(
            parts, part -> part instanceof Sample sample && sample.steps().size() > LONG_SAMPLE);
    return isLong && parts.size() > 1 ? new QuantileAverage(parts) : of(parts);
  }

  private static boolean isPoint(ScalarDistribution part) {
    return part instanceof Sample sample && sample.steps().size() == 1;
  }

  private static Sample ofSteps(List<Steps> parts) {
    double[] levels = Vectors.union(parts.stream().map(Steps::levels).toList());
    double[] values = new double[levels.length];
    for (Steps part : parts) {
      int step = 0;
      for (int k = 0; k < levels.length; k++) {
        double reached = levels[k] - Steps.LEVEL_SLACK;
        // Whether it takes one step is a coin toss, so that one is taken without a branch.
        step += (int) (Double.doubleToRawLongBits(part.level(step) - reached) >>> 63);
        while (part.level(step) < reached) {
          step++;
        }
        values[k] += part.value(step);
      }
    }
    int size = 0;
    for (int k = 0; k < levels.length; k++) {
      double value = values[k] / parts.size();
      if (k + 1 == levels.length || values[k + 1] / parts.size() != value) {
        values[size] = value;
        levels[size++] = levels[k];
      }
    }
    return Sample.ofSteps(Steps.trimmed(values, levels, size));
  }

  public List<ScalarDistribution> parts() {
    return parts;
  }

  /** A close stand-in that is cheap to work with: the quantiles at 129 even normal scores. */
  public Quantiles tabulated() {
    double[] levels =
        IntStream.rangeClosed(-64, 64).mapToDouble(i -> StandardNormal.cdf(i / 16.0)).toArray();
    return new Quantiles(levels, Arrays.stream(levels).map(this::quantile).toArray());
  }

  private double average(ToDoubleFunction<ScalarDistribution> figure) {
    double sum = 0;
    for (ScalarDistribution part : parts) {
      sum += figure.applyAsDouble(part);
    }
    return sum / parts.size();
  }

  private static double interior(double level) {
    return Math.max(EDGE, Math.min(1 - EDGE, level));
  }

  @Override
  public int numbers() {
    return parts.stream().mapToInt(Distribution::numbers).sum();
  }

  @Override
  public double quantile(double level) {
    return average(part -> part.quantile(interior(level)));
  }

  /** Bisects, since the quantile function may have both jumps and flat stretches. */
  @Override
  public double cdf(double x) {
    double[] levels = parts.stream().mapToDouble(part -> part.cdf(x)).toArray();
    double low = Vectors.min(levels);
    double high = Vectors.max(levels);
    while (high - low > 2 * EDGE) {
      double middle = (low + high) / 2;
      if (quantile(middle) <= x) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** With p = F(x), this is ∫ (x − Q) over levels up to p, which is linear in the parts. */
  @Override
  public double shortfall(double x) {
    double level = interior(cdf(x));
    double area = average(part -> part.shortfall(part.quantile(level)));
    return level == EDGE ? 0 : Math.max(0, area + level * (x - quantile(level)));
  }

  @Override
  public double excess(double x) {
    double level = interior(cdf(x));
    double area = average(part -> part.excess(part.quantile(level)));
    return Math.max(0, area + (1 - level) * (quantile(level) - x));
  }

  @Override
  public double mean() {
    return average(ScalarDistribution::mean);
  }

  @Override
  public double variance() {
    if (!Double.isFinite(average(ScalarDistribution::variance))) {
      return Double.POSITIVE_INFINITY;
    }
    double mean = mean();
    return Quadrature.over(levelKnots(), level -> Math.pow(quantile(level) - mean, 2));
  }

  /** The levels at which some part's quantile function bends, and halving steps into the tails. */
  private double[] levelKnots() {
    DoubleStream.Builder levels = DoubleStream.builder().add(0).add(1);
    for (double mass = 0.5; mass >= EDGE; mass /= 2) {
      levels.add(mass).add(1 - mass);
    }
    for (ScalarDistribution part : parts) {
      for (double knot : part.knots()) {
        levels.add(part.cdf(knot)).add(part.cdf(Math.nextDown(knot)));
      }
    }
    return Vectors.union(List.of(levels.build().toArray()));
  }

  @Override
  public double[] knots() {
    double[] bothSides =
        Arrays.stream(levelKnots())
            .flatMap(level -> DoubleStream.of(level, level + 2 * Steps.LEVEL_SLACK))
            .map(this::quantile)
            .toArray();
    return Vectors.union(List.of(bothSides));
  }

  @Override
  public QuantileAverage affine(double shift, double scale) {
    return new QuantileAverage(parts.stream().map(part -> part.affine(shift, scale)).toList());
  }
}
