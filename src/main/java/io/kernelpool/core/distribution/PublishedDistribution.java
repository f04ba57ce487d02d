package io.kernelpool.core.distribution;

import io.kernelpool.core.math.Sorting;
import io.kernelpool.core.math.Steps;
import io.kernelpool.core.math.Thinning;
import io.kernelpool.core.math.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A distribution restated in a type that users can send, with a bounded number of components.
 *
 * @param exact false if {@code distribution} is a sample that only stands in for the original
 */
public record PublishedDistribution(Distribution distribution, boolean exact) {

  public static final int USUAL_RESOLUTION = 256;

  /** Exact within the usual resolution, and else as short as is faithful. */
  public static PublishedDistribution brief(Distribution original) {
    return of(
        original, USUAL_RESOLUTION, scalar -> Thinning.brief(scalar::quantiles, USUAL_RESOLUTION));
  }

  /** Exact within a resolution, and else a sample of that size. */
  public static PublishedDistribution of(Distribution original, int resolution) {
    return of(original, resolution, scalar -> Thinning.plain(scalar::quantiles, resolution));
  }

  private static PublishedDistribution of(
      Distribution original,
      int resolution,
      Function<ScalarDistribution, Thinning.Draws> thinning) {
    if (original instanceof ScalarDistribution scalar) {
      Distribution exact = exactly(scalar, resolution);
      if (exact != null) {
        return new PublishedDistribution(exact, true);
      }
      Thinning.Draws draws = thinning.apply(scalar);
      return new PublishedDistribution(Sample.derived(draws.values(), draws.weights()), false);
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
