package io.kernelpool.pool.window;

import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.score.Geometry;
import io.kernelpool.pool.solver.WeightSolver;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A non-empty window as seen by one set of members. Where one of them was absent, it stands in as
 * that round's equal pool. It is not thread-safe.
 */
public final class Panel {
  /** A regressor that varies by less than this share of the mean score is taken as constant. */
  private static final double FLAT = 1e-9;

  private final List<String> members;
  private final double[][] scores;
  private final double[][] figures;
  private final double[] meanScores;
  private final double[] meanFigures;
  private boolean hasStandIns;
  private double @Nullable [] squares;
  private double @Nullable [] staticWeights;

  public Panel(List<PastRound> window, List<String> names) {
    members = MemberNames.shared(names);
    scores = new double[window.size()][];
    figures = new double[window.size()][];
    for (int t = 0; t < scores.length; t++) {
      PastRound round = window.get(t);
      if (members.equals(round.members())) {
        scores[t] = round.scores();
        figures[t] = round.geometry().figures();
      } else {
        hasStandIns = true;
        standIn(t, round, round.positionsOf(members));
      }
    }
    meanScores = means(scores);
    meanFigures = means(figures);
  }

  List<String> members() {
    return members;
  }

  boolean hasStandIns() {
    return hasStandIns;
  }

  private void standIn(int t, PastRound round, int[] at) {
    Geometry own = round.geometry();
    double[] equal = Vectors.even(own.size());
    double[] fromAll = own.meanDivergences(equal);
    double disagreement = Vectors.dot(equal, fromAll) / 2;
    double poolScore = Math.max(0, Vectors.dot(equal, round.scores()) - disagreement);
    double poolEntropy = own.memberEntropy(equal) + disagreement;
    scores[t] = new double[at.length];
    double[] row = new double[at.length * (at.length + 1) / 2];
    for (int i = 0, pair = at.length; i < at.length; i++) {
      scores[t][i] = at[i] < 0 ? poolScore : round.scores()[at[i]];
      row[i] = at[i] < 0 ? poolEntropy : own.entropy(at[i]);
      for (int j = 0; j < i; j++, pair++) {
        if (at[i] >= 0 && at[j] >= 0) {
          row[pair] = own.divergence(at[i], at[j]);
        } else if (at[i] >= 0 || at[j] >= 0) {
          row[pair] = Math.max(0, fromAll[Math.max(at[i], at[j])] - own.equalDisagreement());
        }
      }
    }
    figures[t] = row;
  }

  public double[] meanScores() {
    return meanScores.clone();
  }

  public double[] staticWeights(WeightSolver solver) {
    if (staticWeights == null) {
      staticWeights = solver.solve(meanScores, Geometry.ofFigures(members.size(), meanFigures));
    }
    return staticWeights.clone();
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
    double perUnit = 1 / Vectors.mean(meanScores);
    if (squares == null) {
      squares = squaredDeviations(perUnit);
    }
    double[] slopes = new double[regressors];
    for (int k = 0; k < regressors; k++) {
      if (squares[k] > FLAT * FLAT * figures.length) {
        slopes[k] =
            (today.figures()[k] - meanFigures[k]) * perUnit / squares[k] * perUnit / regressors;
      }
    }
    // The slopes' row weights sum to zero, so they may as well act on centred scores.
    double[] predicted = meanScores.clone();
    for (int t = 0; t < scores.length; t++) {
      double rowWeight = centredDot(slopes, figures[t], meanFigures);
      double[] row = scores[t];
      for (int i = 0; i < predicted.length; i++) {
        predicted[i] += rowWeight * (row[i] - meanScores[i]);
      }
    }
    return Double.isFinite(Vectors.sum(predicted)) ? predicted : meanScores;
  }

  private double[] squaredDeviations(double perUnit) {
    double[] sums = new double[meanFigures.length];
    for (double[] row : figures) {
      for (int k = 0; k < sums.length; k++) {
        double gap = (row[k] - meanFigures[k]) * perUnit;
        sums[k] += gap * gap;
      }
    }
    return sums;
  }

  /** slopes′(row − means), in two sums. Another order would change released weights' digits. */
  private static double centredDot(double[] slopes, double[] row, double[] means) {
    double even = 0;
    double odd = 0;
    int k = 0;
    for (; k + 1 < slopes.length; k += 2) {
      even += slopes[k] * (row[k] - means[k]);
      odd += slopes[k + 1] * (row[k + 1] - means[k + 1]);
    }
    return even + odd + (k < slopes.length ? slopes[k] * (row[k] - means[k]) : 0);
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
