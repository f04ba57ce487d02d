package io.kernelpool.pool;

import io.kernelpool.distribution.Vectors;
import io.kernelpool.score.Geometry;

/** The same weight for everyone. */
final class EqualWeights implements Scheme.Weighting {
  @Override
  public String name() {
    return Schemes.EQUAL;
  }

  @Override
  public boolean needsWarmUp() {
    return false;
  }

  @Override
  public double[] weights(RoundContext round, Geometry geometry) {
    return Vectors.even(geometry.size());
  }
}
