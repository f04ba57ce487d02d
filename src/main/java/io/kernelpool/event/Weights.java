package io.kernelpool.event;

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
}
