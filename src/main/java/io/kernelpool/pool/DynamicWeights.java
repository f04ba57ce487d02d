package io.kernelpool.pool;

import io.kernelpool.score.Geometry;

/** The weights that are best for this round's divergences and the scores that they predict. */
final class DynamicWeights implements Scheme.Weighting {
  @Override
  public String name() {
    return Schemes.DYNAMIC;
  }

  @Override
  public boolean needsWarmUp() {
    return true;
  }

  @Override
  public double[] weights(RoundContext round, Geometry geometry) {
    return round.panel().dynamicWeights(geometry, round.solver());
  }
}
