package io.kernelpool.pool.scheme.paper;

import io.kernelpool.core.score.Geometry;
import io.kernelpool.pool.round.Candidacy;
import io.kernelpool.pool.round.RoundContext;
import io.kernelpool.pool.round.Scheme;
import java.util.Optional;

/** The weights that would have scored best over the window. */
public final class StaticWeights implements Scheme.Weighting {
  public static final String NAME = "static";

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
    return round.panel().staticWeights(round.solver());
  }
}
