package io.kernelpool.pool;

import io.kernelpool.distribution.Vectors;
import io.kernelpool.score.Geometry;

/** All weight on the member with the least summed divergence from the others; ties share. */
final class DeepestMember implements Scheme.Weighting {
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
