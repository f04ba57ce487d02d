package io.kernelpool.pool;

import io.kernelpool.score.Geometry;
import java.util.Arrays;

/**
 * Remembers the last static problem. The one solved after an outcome is usually the one that the
 * next round poses, and the same problem always has the same answer, so no result depends on this.
 */
public final class StaticMemo {
  private final WeightSolver solver;
  private double[] scores = {};
  private double[] figures = {};
  private double[] weights = {};

  public StaticMemo(WeightSolver solver) {
    this.solver = solver;
  }

  public WeightSolver solver() {
    return solver;
  }

  double[] solve(double[] meanScores, double[] meanFigures) {
    if (!Arrays.equals(scores, meanScores) || !Arrays.equals(figures, meanFigures)) {
      weights = solver.solve(meanScores, Geometry.ofFigures(meanScores.length, meanFigures));
      scores = meanScores;
      figures = meanFigures;
    }
    return weights.clone();
  }
}
