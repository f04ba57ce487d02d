package io.kernelpool.core.distribution;

import io.kernelpool.core.math.Sorting;
import io.kernelpool.core.math.Steps;
import io.kernelpool.core.math.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A distribution restated in a type that users can send, with a bounded number of components.
 *
 * @param exact false if {@code distribution} is a sample that only stands in for the original
 */
public record PublishedDistribution(Distribution distribution, boolean exact) {

  public static final int USUAL_RESOLUTION = 256;

  private static final Slices USUAL_SLICES = Slices.of(USUAL_RESOLUTION);

  public static PublishedDistribution of(Distribution original, int resolution) {
    if (original instanceof ScalarDistribution scalar) {
      Distribution exact = exactly(scalar, resolution);
      return exact != null
          ? new PublishedDistribution(exact, true)
          : new PublishedDistribution(thinned(scalar, resolution), false);
    }
    if (original instanceof VectorSample sample && sample.size() > resolution) {
      return ofManyVectors(sample, resolution);
    }
    return new PublishedDistribution(original, true);
  }

  private static @Nullable Distribution exactly(ScalarDistribution original, int resolution) {
    if (original instanceof Normal || original instanceof StudentT) {
      return original;
    }
    if (original instanceof Sample sample && sample.steps().size() <= resolution) {
      return Sample.ofSteps(sample.steps());
    }
    if (original instanceof Histogram histogram) {
      double[] probabilities = Vectors.normalised(histogram.probabilities());
      return probabilities.length > resolution
          ? null
          : new Histogram(histogram.edges(), probabilities);
    }
    if (original instanceof PiecewiseLinear linear && linear.numbers() <= 2 * resolution) {
      return linear.asQuantiles();
    }
    return original instanceof Mixture mixture ? asNormals(mixture, resolution) : null;
  }

  /** A draw is a normal component without spread. */
  private static @Nullable Distribution asNormals(Mixture mixture, int resolution) {
    for (ScalarDistribution part : mixture.parts()) {
      if (!(part instanceof Normal
          || (part instanceof Sample sample && sample.steps().size() <= resolution))) {
        return null;
      }
    }
    Map<Normal, Double> components = new LinkedHashMap<>();
    for (int i = 0; i < mixture.parts().size(); i++) {
      ScalarDistribution part = mixture.parts().get(i);
      if (part instanceof Normal normal) {
        components.merge(normal, mixture.share(i), Double::sum);
      } else {
        Steps steps = ((Sample) part).steps();
        for (int step = 0; step < steps.size(); step++) {
          components.merge(
              new Normal(steps.value(step), 0), mixture.share(i) * steps.mass(step), Double::sum);
        }
      }
    }
    double[] weights = components.values().stream().mapToDouble(Double::doubleValue).toArray();
    return weights.length > resolution
        ? null
        : new Mixture(weights, List.copyOf(components.keySet()));
  }

  private static Sample thinned(ScalarDistribution original, int size) {
    Slices slices = size == USUAL_SLICES.levels.length ? USUAL_SLICES : Slices.of(size);
    return Sample.derived(original.quantiles(slices.levels), slices.weights);
  }

  /**
   * R slices of probability, cut at sin²(πk / 2R). A slice at level p is about π √(p(1 − p)) / R
   * wide, so with a draw for each the divergence ∫(F − G)² stays near (π / 2R)² of the entropy ∫F(1
   * − F) at worst, whatever the tails. Equal slices have no such bound.
   */
  private record Slices(double[] levels, double[] weights) {
    static Slices of(int size) {
      Slices slices = new Slices(new double[size], new double[size]);
      double from = 0;
      for (int k = 0; k < size; k++) {
        double to = Math.pow(Math.sin(Math.PI * (k + 1) / (2 * size)), 2);
        slices.levels[k] = (from + to) / 2;
        slices.weights[k] = to - from;
        from = to;
      }
      return slices;
    }
  }

  /** Merges repeated draws if few enough are distinct, and else takes them at even steps. */
  private static PublishedDistribution ofManyVectors(VectorSample original, int size) {
    double[] shares = original.shares();
    SortedMap<double[], Double> distinct = new TreeMap<>(Arrays::compare);
    for (int draw = 0; draw < shares.length && distinct.size() <= size; draw++) {
      if (shares[draw] > 0) {
        distinct.merge(original.draw(draw), shares[draw], Double::sum);
      }
    }
    if (distinct.size() <= size) {
      double[] weights = distinct.values().stream().mapToDouble(Double::doubleValue).toArray();
      return new PublishedDistribution(
          VectorSample.weighted(distinct.keySet().toArray(double[][]::new), weights), true);
    }
    // Stepping along the widest axis keeps that one's distribution all but exact.
    double[] variances = original.variances();
    int widest =
        IntStream.range(0, variances.length)
            .boxed()
            .max(Comparator.comparingDouble(axis -> variances[axis]))
            .orElseThrow();
    int[] order = Sorting.order(original.axis(widest));
    double[][] chosen = new double[size][];
    double reached = 0;
    for (int k = 0, passed = 0; k < size; k++) {
      while (reached < (k + 0.5) / size) {
        reached += shares[order[passed++]];
      }
      chosen[k] = original.draw(order[passed - 1]);
    }
    return new PublishedDistribution(VectorSample.of(chosen), false);
  }
}
