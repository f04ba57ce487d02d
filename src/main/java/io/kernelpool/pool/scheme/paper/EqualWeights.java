package io.kernelpool.pool.scheme.paper;

import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.score.Geometry;
import io.kernelpool.pool.round.Candidacy;
import io.kernelpool.pool.round.RoundContext;
import io.kernelpool.pool.round.Scheme;
import java.util.Optional;

/** The same weight for everyone. */
public final class EqualWeights implements Scheme.Weighting {
  public static final String NAME = "equal";

  @Override
  public String name() {
    return NAME;
  }

  /** From trials. */
  @Override
  public Optional<Candidacy> candidacy() {
    return Optional.of(new Candidacy(0, 0, 0.2, true));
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
