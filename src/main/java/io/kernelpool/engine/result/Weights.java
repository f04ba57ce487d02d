package io.kernelpool.engine.result;

import io.kernelpool.core.id.RoundId;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.score.Geometry;
import io.kernelpool.pool.scheme.paper.DynamicWeights;
import io.kernelpool.pool.scheme.paper.StaticWeights;
import io.kernelpool.pool.solver.WeightSolver;
import io.kernelpool.pool.window.Panel;
import io.kernelpool.pool.window.Window;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a track has learned, after the outcome of {@code round}.
 *
 * @param weights by scheme, in the order of {@code members}
 */
public record Weights(
    RoundId round,
    int rounds,
    List<String> members,
    Map<String, double[]> weights,
    double[] meanScores)
    implements Result {
  @Override
  public ResultKind kind() {
    return ResultKind.WEIGHTS;
  }

  /** For a track's newest round, by its members and their geometry. */
  public static Weights of(
      RoundId round,
      Window window,
      List<String> members,
      Geometry newest,
      int warmUp,
      WeightSolver solver) {
    Panel panel = window.panel(members);
    boolean warmingUp = window.size() < warmUp;
    Map<String, double[]> weights = new LinkedHashMap<>();
    weights.put(
        StaticWeights.NAME, warmingUp ? Vectors.even(members.size()) : panel.staticWeights(solver));
    weights.put(
        DynamicWeights.NAME,
        warmingUp ? Vectors.even(members.size()) : panel.dynamicWeights(newest, solver));
    return new Weights(round, window.size(), members, weights, panel.meanScores());
  }
}
