package io.kernelpool.pool;

import io.kernelpool.score.Geometry;

/** Weights that follow each member's regret, round by round, with no window. */
final class OnlineWeights implements Scheme.Weighting {
  @Override
  public String name() {
    return Schemes.ONLINE;
  }

  @Override
  public boolean learns() {
    return true;
  }

  @Override
  public double[] weights(RoundContext round, Geometry geometry) {
    return round.history().experience().ofMembers().weights(round.members());
  }
}
