package io.kernelpool.core.score;

import io.kernelpool.core.math.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What is known of a round before its outcome: each member's entropy e, and the divergence d of
 * each pair. With the scores s, that is enough to score any linear pool without building it.
 */
public final class Geometry {
  /**
   * A divergence is a difference of terms the size of the entropies; less than this is rounding.
   */
  private static final double ROUNDING = 2e-14;

  private final int size;

  /** The entropies, then the divergences of the pairs (1,0), (2,0), (2,1), (3,0) and so on. */
  private final double[] figures;

  private final double largestDivergence;
  private final double equalDisagreement;

  /** The divergence of member {@code i} from an earlier member {@code j}. */
  @FunctionalInterface
  public interface PairFunction {
    double at(int i, int j);
  }

  private Geometry(int size, double[] figures) {
    this.size = size;
    this.figures = figures;
    double largest = 0;
    double sum = 0;
    for (int pair = size; pair < figures.length; pair++) {
      largest = Math.max(largest, figures[pair]);
      sum += figures[pair];
    }
    largestDivergence = largest;
    equalDisagreement = sum / (size * size);
  }

  public static Geometry of(double[] entropies, PairFunction divergence) {
    int size = entropies.length;
    double[] figures = Arrays.copyOf(entropies, size * (size + 1) / 2);
    int pair = size;
    for (int i = 1; i < size; i++) {
      for (int j = 0; j < i; j++) {
        figures[pair++] = divergence.at(i, j);
      }
    }
    return new Geometry(size, figures);
  }

  /** As {@link #of}, with the members shared among any cores that are idle. */
  static Geometry inParallel(double[] entropies, PairFunction divergence) {
    int size = entropies.length;
    double[] figures = Arrays.copyOf(entropies, size * (size + 1) / 2);
    IntStream.range(1, size)
        .parallel()
        .forEach(
            i -> {
              for (int j = 0; j < i; j++) {
                figures[size + i * (i - 1) / 2 + j] = divergence.at(i, j);
              }
            });
    return new Geometry(size, figures);
  }

  /** The inverse of {@link #figures}. It takes the array over. */
  public static Geometry ofFigures(int size, double[] figures) {
    return new Geometry(size, figures);
  }

  /** The divergence that goes with a mean distance E L(X, Y); exactly 0 for equal forecasts. */
  static double divergenceFrom(double meanDistance, double entropyX, double entropyY) {
    double divergence = meanDistance - (entropyX + entropyY);
    return divergence > ROUNDING * meanDistance ? divergence : 0;
  }

  public int size() {
    return size;
  }

  /**
   * All n(n + 1)/2 entropies and divergences, in a fixed order. A window reads them too often to
   * copy, so the caller must leave them as they are.
   */
  public double[] figures() {
    return figures;
  }

  public double entropy(int member) {
    return figures[member];
  }

  public double divergence(int i, int j) {
    if (i == j) {
      return 0;
    }
    return figures[size + (i > j ? i * (i - 1) / 2 + j : j * (j - 1) / 2 + i)];
  }

  /** The whole matrix d. */
  public double[][] divergences() {
    double[][] matrix = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        matrix[i][j] = divergence(i, j);
      }
    }
    return matrix;
  }

  public double largestDivergence() {
    return largestDivergence;
  }

  /** The disagreement under equal weights. */
  public double equalDisagreement() {
    return equalDisagreement;
  }

  /** With one more member, which no pool mixes with the others, so that it needs no divergences. */
  public Geometry with(double entropy) {
    return of(
        Vectors.replacing(Arrays.copyOf(figures, size + 1), size, entropy),
        (i, j) -> i < size ? divergence(i, j) : 0);
  }

  /** The geometry of the first {@code count} members alone. */
  public Geometry first(int count) {
    return count == size ? this : of(Arrays.copyOf(figures, count), this::divergence);
  }

  /** The geometry of some linear pools of these members. */
  public Geometry ofPools(List<double[]> pools) {
    double[][] distances = new double[pools.size()][];
    double[] disagreements = new double[distances.length];
    double[] entropies = new double[distances.length];
    for (int i = 0; i < distances.length; i++) {
      distances[i] = meanDivergences(pools.get(i));
      disagreements[i] = Vectors.dot(pools.get(i), distances[i]) / 2;
      entropies[i] = memberEntropy(pools.get(i)) + disagreements[i];
    }
    return of(
        entropies,
        (i, j) ->
            divergenceFrom(
                Vectors.dot(pools.get(j), distances[i]), disagreements[i], disagreements[j]));
  }

  /** dw: each member's weighted mean divergence from all. */
  public double[] meanDivergences(double[] weights) {
    double[] means = new double[size()];
    int pair = size;
    for (int i = 1; i < means.length; i++) {
      for (int j = 0; j < i; j++, pair++) {
        means[i] += weights[j] * figures[pair];
        means[j] += weights[i] * figures[pair];
      }
    }
    return means;
  }

  /** s − dw: how the linear pool's score changes with each weight. */
  public double[] gradient(double[] weights, double[] scores) {
    double[] gradient = meanDivergences(weights);
    Arrays.setAll(gradient, i -> scores[i] - gradient[i]);
    return gradient;
  }

  /** D = ½ w′dw, which is also the members' mean divergence from their pool. */
  public double disagreement(double[] weights) {
    return Vectors.dot(weights, meanDivergences(weights)) / 2;
  }

  /**
   * Each member's weight times its divergence from the pool, (dw)ᵢ − D, as a share of their sum D.
   * Where the members agree, the weights.
   */
  public double[] disagreementShares(double[] weights) {
    double[] parts = meanDivergences(weights);
    double whole = Vectors.dot(weights, parts) / 2;
    Arrays.setAll(parts, i -> weights[i] * Math.max(0, parts[i] - whole));
    return Vectors.normalised(Vectors.sum(parts) > 0 ? parts : weights);
  }

  /** The equal pool's score without each member, less its score with all; 0 for a lone member. */
  public double[] contributions(double[] scores) {
    double[] contributions = new double[size];
    if (size > 1) {
      double total = Vectors.sum(scores);
      double pairSum = equalDisagreement * size * size;
      double[] means = meanDivergences(Vectors.even(size));
      double withAll = total / size - equalDisagreement;
      double others = size - 1;
      Arrays.setAll(
          contributions,
          i ->
              (total - scores[i]) / others
                  - (pairSum - size * means[i]) / (others * others)
                  - withAll);
    }
    return contributions;
  }

  /** w′e. */
  public double memberEntropy(double[] weights) {
    return Vectors.dot(weights, figures);
  }

  /** The linear pool's entropy, w′e + D. */
  public double poolEntropy(double[] weights) {
    return memberEntropy(weights) + disagreement(weights);
  }

  /** The linear pool's score, w′s − D. */
  public double poolScore(double[] weights, double[] scores) {
    return Math.max(0, Vectors.dot(weights, scores) - disagreement(weights));
  }
}
