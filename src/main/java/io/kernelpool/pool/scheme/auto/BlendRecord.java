package io.kernelpool.pool.scheme.auto;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.score.Geometry;
import io.kernelpool.pool.scheme.group.MemberMoments;
import io.kernelpool.pool.solver.WeightSolver;
import java.util.Arrays;
import java.util.List;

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

  /** From trials: what the sums keep at each fading, a half-life of about 1,400. */
  private static final double KEEP = 0.9995;

  /**
   * From trials: a round in which the forecasts differ by over this many units is scaled down to
   * that, and an absurd one further.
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
    if (scores.length == 0) {
      return round;
    }
    BlendRecord past = widened(round.scores.length);
    return new BlendRecord(
        sum(keep, past.scores, round.scores), sum(keep, past.pairs, round.pairs));
  }

  /** Forecasts that are new since the record began start with the past of the first. */
  private BlendRecord widened(int size) {
    int known = scores.length;
    if (size == known) {
      return this;
    }
    double[] own = Arrays.copyOf(scores, size);
    Arrays.fill(own, known, size, scores[0]);
    double[] apart = Arrays.copyOf(pairs, size * (size - 1) / 2);
    for (int i = known; i < size; i++) {
      for (int j = 1; j < known; j++) {
        apart[pair(i, j)] = pairs[pair(j, 0)];
      }
    }
    return new BlendRecord(own, apart);
  }

  private static int pair(int later, int earlier) {
    return later * (later - 1) / 2 + earlier;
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
  double[] best(double[] prior, double pull, WeightSolver solver) {
    if (scores.length == 0) {
      return prior;
    }
    BlendRecord past = widened(prior.length);
    double[] pulled = new double[prior.length];
    Arrays.setAll(pulled, i -> past.scores[i] - pull * prior[i]);
    return solver.solve(
        pulled, Geometry.of(new double[prior.length], (i, j) -> past.pairs[pair(i, j)] + pull));
  }
}
