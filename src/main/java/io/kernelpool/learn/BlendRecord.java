package io.kernelpool.learn;

import io.kernelpool.bytes.Codec;
import io.kernelpool.distribution.Vectors;
import io.kernelpool.score.Geometry;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;

/**
 * The fading sums of some forecasts' scores and divergences, which give the score that any fixed
 * blend of them would have had.
 *
 * @param pairs the divergences of (1,0), (2,0), (2,1), (3,0) and so on
 */
public record BlendRecord(double[] scores, double[] pairs) {
  public static final BlendRecord NONE = new BlendRecord(new double[0], new double[0]);

  public static final Codec<BlendRecord> CODEC =
      new Codec<>(
          (out, sums) -> out.putDoubles(sums.scores).putDoubles(sums.pairs),
          in -> new BlendRecord(in.getDoubles(), in.getDoubles()));

  private static final double KEEP = 0.9995;

  /**
   * A round in which the forecasts differ by over this many units is scaled down to that, and an
   * absurd one further.
   */
  private static final double WIDEST = 2;

  /**
   * One round of some linear pools of its components, in multiples of {@code unit}. Only the
   * differences between scores matter, and those stay bounded however far out the outcome falls.
   */
  public static BlendRecord ofRound(
      Geometry components, double[] scores, List<double[]> pools, double unit) {
    double[] own = new double[pools.size()];
    double[] disagreements = new double[pools.size()];
    double[] pairs = new double[pools.size() * (pools.size() - 1) / 2];
    for (int a = 0, pair = 0; a < pools.size(); a++) {
      double[] distances = components.meanDivergences(pools.get(a));
      disagreements[a] = Vectors.dot(pools.get(a), distances) / 2;
      own[a] = Vectors.dot(pools.get(a), scores) - disagreements[a];
      for (int b = 0; b < a; b++) {
        pairs[pair++] =
            Math.max(0, Vectors.dot(pools.get(b), distances) - disagreements[a] - disagreements[b]);
      }
    }
    double best = Vectors.min(own);
    double range = Math.max(Vectors.max(own) - best, Vectors.max(pairs));
    double divisor = Math.max(unit, range / WIDEST);
    double factor =
        unit >= Double.MIN_NORMAL ? Math.min(1, MemberMoments.STRAY * unit / divisor) / divisor : 0;
    Arrays.setAll(own, a -> (own[a] - best) * factor);
    return new BlendRecord(own, Vectors.affine(pairs, 0, factor));
  }

  /** Whether a forecast has scored at least as well on its own as any other. */
  public boolean isLedBy(int forecast) {
    return scores.length == 0 || scores[forecast] == Vectors.min(scores);
  }

  BlendRecord after(boolean fade, BlendRecord round) {
    double keep = fade ? KEEP : 1;
    return scores.length == 0
        ? round
        : new BlendRecord(sum(keep, scores, round.scores), sum(keep, pairs, round.pairs));
  }

  private static double[] sum(double keep, double[] old, double[] added) {
    double[] sums = new double[old.length];
    Arrays.setAll(sums, i -> keep * old[i] + added[i]);
    return sums;
  }

  /**
   * The blend that would have scored best, with a penalty of ½ {@code pull} |w − prior|². That is
   * the weight problem itself with {@code pull} added to every divergence, so a forecast that is
   * clearly worse gets no weight at all.
   */
  double[] best(double[] prior, double pull, BiFunction<double[], Geometry, double[]> solver) {
    if (scores.length == 0) {
      return prior;
    }
    double[] pulled = new double[prior.length];
    Arrays.setAll(pulled, i -> scores[i] - pull * prior[i]);
    return solver.apply(
        pulled, Geometry.of(new double[prior.length], (i, j) -> pairs[i * (i - 1) / 2 + j] + pull));
  }
}
