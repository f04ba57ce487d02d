package io.kernelpool.pool.scheme.paper;

import io.kernelpool.core.score.Geometry;
import io.kernelpool.pool.round.Candidacy;
import io.kernelpool.pool.round.RoundContext;
import io.kernelpool.pool.round.Scheme;
import java.util.Optional;

/** The weights that are best for this round's divergences and the scores that they predict. */
public final class DynamicWeights implements Scheme.Weighting {
  public static final String NAME = "dynamic";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Optional<Candidacy> candidacy() {
    return Optional.of(Candidacy.UNPROVEN);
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
