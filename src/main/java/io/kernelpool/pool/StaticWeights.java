package io.kernelpool.pool;

import io.kernelpool.score.Geometry;

/** The weights that would have scored best over the window. */
final class StaticWeights implements Scheme.Weighting {
  @Override
  public String name() {
    return Schemes.STATIC;
  }

  @Override
  public boolean needsWarmUp() {
    return true;
  }

  @Override
  public double[] weights(RoundContext round, Geometry geometry) {
    return round.panel().staticWeights(round.solver());
  }
}
