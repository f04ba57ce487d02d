package io.kernelpool.pool;

import io.kernelpool.distribution.Vectors;
import io.kernelpool.score.Geometry;
import java.util.Arrays;
import java.util.List;

/**
 * A non-empty window as seen by one set of members. Where one of them was absent, it stands in as
 * that round's equal pool.
 */
public final class Panel {
  /** A regressor that varies by less than this share of the mean score is taken as constant. */
  private static final double FLAT = 1e-9;

  private final double[][] scores;
  private final double[][] figures;
  private final double[] meanScores;
  private final double[] meanFigures;

  public Panel(List<PastRound> window, List<String> names) {
    List<String> members = PastRound.shared(names);
    scores = new double[window.size()][];
    figures = new double[window.size()][];
    for (int t = 0; t < scores.length; t++) {
      PastRound round = window.get(t);
      if (round.hasExactly(members)) {
        scores[t] = round.scores();
        figures[t] = round.geometry().figures();
      } else {
        standIn(t, round, round.positionsOf(members));
      }
    }
    meanScores = means(scores);
    meanFigures = means(figures);
  }

  private void standIn(int t, PastRound round, int[] at) {
    Geometry own = round.geometry();
    double[] equal = Vectors.even(own.size());
    double poolScore = own.poolScore(equal, round.scores());
    double poolEntropy = own.poolEntropy(equal);
    double[] fromPool = Vectors.affine(own.meanDivergences(equal), -own.equalDisagreement(), 1);
    scores[t] = Arrays.stream(at).mapToDouble(i -> i < 0 ? poolScore : round.scores()[i]).toArray();
    double[] entropies =
        Arrays.stream(at).mapToDouble(i -> i < 0 ? poolEntropy : own.entropy(i)).toArray();
    Geometry.PairFunction divergence =
        (i, j) -> {
          if (at[i] >= 0 && at[j] >= 0) {
            return own.divergence(at[i], at[j]);
          }
          return at[i] < 0 && at[j] < 0 ? 0 : Math.max(0, fromPool[Math.max(at[i], at[j])]);
        };
    figures[t] = Geometry.of(entropies, divergence).figures();
  }

  public double[] meanScores() {
    return meanScores.clone();
  }

  public double[] staticWeights(StaticMemo memo) {
    return memo.solve(meanScores, meanFigures);
  }

  public double[] dynamicWeights(Geometry today, WeightSolver solver) {
    return solver.solve(predictedScores(today), today);
  }

  /**
   * The average of the least-squares predictions from each entropy and each divergence alone. Every
   * such prediction is a weighted sum of past scores, and all members share the weights.
   */
  double[] predictedScores(Geometry today) {
    int regressors = meanFigures.length;
    double unit = Vectors.mean(meanScores);
    double perUnit = 1 / unit;
    double[] squares = new double[regressors];
    for (double[] row : figures) {
      for (int k = 0; k < regressors; k++) {
        double gap = (row[k] - meanFigures[k]) * perUnit;
        squares[k] += gap * gap;
      }
    }
    double[] slopes = new double[regressors];
    for (int k = 0; k < regressors; k++) {
      if (squares[k] > FLAT * FLAT * figures.length) {
        slopes[k] =
            (today.figures()[k] - meanFigures[k]) * perUnit / squares[k] * perUnit / regressors;
      }
    }
    double[] rowWeights = new double[figures.length];
    for (int t = 0; t < figures.length; t++) {
      double sum = 0;
      for (int k = 0; k < regressors; k++) {
        sum += slopes[k] * (figures[t][k] - meanFigures[k]);
      }
      rowWeights[t] = sum;
    }
    // The slopes' row weights sum to zero, so they may as well act on centred scores.
    double[] predicted = meanScores.clone();
    for (int t = 0; t < scores.length; t++) {
      for (int i = 0; i < predicted.length; i++) {
        predicted[i] += rowWeights[t] * (scores[t][i] - meanScores[i]);
      }
    }
    return Double.isFinite(Vectors.sum(predicted)) ? predicted : meanScores;
  }

  /** Sums offsets from the first row, so that a constant column has exactly its value as mean. */
  private static double[] means(double[][] rows) {
    double[] first = rows[0];
    double[] sums = new double[first.length];
    for (int t = 1; t < rows.length; t++) {
      double[] row = rows[t];
      for (int k = 0; k < sums.length; k++) {
        sums[k] += row[k] - first[k];
      }
    }
    Arrays.setAll(sums, k -> Math.max(0, sums[k] / rows.length + first[k]));
    return sums;
  }
}
