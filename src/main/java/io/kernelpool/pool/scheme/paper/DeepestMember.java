package io.kernelpool.pool.scheme.paper;

import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.score.Geometry;
import io.kernelpool.pool.round.RoundContext;
import io.kernelpool.pool.round.Scheme;
import io.kernelpool.pool.solver.WeightSolver;

/** All weight on the member with the least summed divergence from the others; ties share. */
public final class DeepestMember implements Scheme.Weighting {
  @Override
  public String name() {
    return "deepest";
  }

  @Override
  public boolean needsWarmUp() {
    return false;
  }

  @Override
  public double[] weights(RoundContext round, Geometry geometry) {
    return WeightSolver.sharedByLeast(geometry.meanDivergences(Vectors.even(geometry.size())));
  }
}
