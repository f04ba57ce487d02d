package io.kernelpool.pool.scheme.rescaled;

import io.kernelpool.pool.round.Adjustment;
import io.kernelpool.pool.round.Candidacy;
import io.kernelpool.pool.round.RoundContext;
import io.kernelpool.pool.round.Scheme;
import io.kernelpool.pool.scheme.skill.SkillWeights;
import java.util.Optional;

/** The members' quantile functions, averaged by their skill. Only {@code auto} draws on it. */
public final class SkillQuantiles implements Scheme.Reshaping {
  static final String NAME = "skill-quantile";

  @Override
  public String name() {
    return NAME;
  }

  /** From trials. */
  @Override
  public Optional<Candidacy> candidacy() {
    return Optional.of(new Candidacy(0, 0.28, 0, false));
  }

  @Override
  public boolean isOffered() {
    return false;
  }

  @Override
  public Optional<String> averagesBy() {
    return Optional.of(SkillWeights.NAME);
  }

  @Override
  public Adjustment fit(RoundContext round) {
    return new Adjustment(NAME, 0, 1, round.view(Rescaled.AVERAGE).forecast());
  }
}
