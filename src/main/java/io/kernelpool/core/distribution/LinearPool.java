package io.kernelpool.core.distribution;

import io.kernelpool.core.math.Lists;
import io.kernelpool.core.math.Steps;
import io.kernelpool.core.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Builds the mixture of a round's forecasts, exactly, in the simplest type that holds it. */
public final class LinearPool {
  private LinearPool() {}

  /** The pool of members of one shape, under weights that sum to 1. */
  public static Distribution of(List<? extends Distribution> members, double[] weights) {
    Map<Distribution, Double> parts = new LinkedHashMap<>();
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] > 0) {
        add(parts, members.get(i), weights[i]);
      }
    }
    double[] shares = Lists.toDoubles(new ArrayList<>(parts.values()), Double::doubleValue);
    return switch (members.get(0).shape().kind()) {
      case SCALAR -> ofScalars(as(ScalarDistribution.class, parts.keySet()), shares);
      case VECTOR -> ofVectors(as(VectorSample.class, parts.keySet()), shares);
      case LABEL -> ofCategories(as(Categorical.class, parts.keySet()), shares);
    };
  }

  private static void add(Map<Distribution, Double> parts, Distribution member, double weight) {
    if (member instanceof Mixture mixture) {
      for (int i = 0; i < mixture.parts().size(); i++) {
        add(parts, mixture.parts().get(i), weight * mixture.share(i));
      }
    } else if (weight > 0) {
      parts.merge(member, weight, Double::sum);
    }
  }

  private static <T> List<T> as(Class<T> type, Collection<? extends Distribution> parts) {
    return Lists.map(List.copyOf(parts), type::cast);
  }

  private static ScalarDistribution ofScalars(List<ScalarDistribution> parts, double[] shares) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    if (Lists.all(parts, Sample.class::isInstance)) {
      return Sample.ofSteps(merged(as(Sample.class, parts), shares));
    }
    Mixture mixture = new Mixture(shares, parts);
    if (Lists.all(parts, Histogram.class::isInstance)) {
      double[] edges = mixture.knots();
      double[] levels = Arrays.stream(edges).map(mixture::cdf).toArray();
      double[] masses = new double[edges.length - 1];
      Arrays.setAll(masses, bin -> Math.max(0, levels[bin + 1] - levels[bin]));
      return new Histogram(edges, masses);
    }
    return mixture;
  }

  /** The pool of some samples, whose shares need not sum to 1. */
  static Steps merged(List<Sample> parts, double[] shares) {
    NestedSamples nested = NestedSamples.among(parts);
    if (nested == null) {
      return merged(parts, shares, 0, parts.size());
    }
    List<Sample> others = new ArrayList<>();
    double[] otherShares = new double[parts.size()];
    for (int i = 0; i < parts.size(); i++) {
      if (!nested.holds(i)) {
        otherShares[others.size()] = shares[i];
        others.add(parts.get(i));
      }
    }
    Steps mixed = nested.mixed(shares);
    double apart = Vectors.sum(otherShares);
    return others.isEmpty()
        ? mixed
        : mixed.mixedWith(merged(others, otherShares), apart / (apart + nested.shareOf(shares)));
  }

  private static Steps merged(List<Sample> parts, double[] shares, int from, int to) {
    if (to - from == 1) {
      return parts.get(from).steps();
    }
    int middle = (from + to) >>> 1;
    double left = Vectors.sum(Arrays.copyOfRange(shares, from, middle));
    double right = Vectors.sum(Arrays.copyOfRange(shares, middle, to));
    return merged(parts, shares, from, middle)
        .mixedWith(merged(parts, shares, middle, to), right / (left + right));
  }

  private static VectorSample ofVectors(List<VectorSample> parts, double[] shares) {
    double[] weights = new double[parts.stream().mapToInt(VectorSample::size).sum()];
    double[][] axes = new double[parts.get(0).dimension()][weights.length];
    int filled = 0;
    for (int i = 0; i < shares.length; i++) {
      VectorSample part = parts.get(i);
      System.arraycopy(
          Vectors.affine(part.shares(), 0, shares[i]), 0, weights, filled, part.size());
      for (int axis = 0; axis < axes.length; axis++) {
        System.arraycopy(part.axis(axis), 0, axes[axis], filled, part.size());
      }
      filled += part.size();
    }
    return new VectorSample(axes, weights);
  }

  private static Categorical ofCategories(List<Categorical> parts, double[] shares) {
    Map<String, Double> probabilities = new HashMap<>();
    for (int i = 0; i < shares.length; i++) {
      for (String label : parts.get(i).labels()) {
        probabilities.merge(label, shares[i] * parts.get(i).probability(label), Double::sum);
      }
    }
    return new Categorical(probabilities);
  }
}
