package io.kernelpool.pool;

/** The members' quantile functions, averaged by their skill. Only {@code auto} draws on it. */
final class SkillQuantiles implements Scheme.Reshaping {
  static final String NAME = "skill-quantile";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public boolean isOffered() {
    return false;
  }

  @Override
  public Adjustment fit(RoundContext round) {
    return new Adjustment(NAME, 0, 1, round.skillAverage().forecast());
  }
}
