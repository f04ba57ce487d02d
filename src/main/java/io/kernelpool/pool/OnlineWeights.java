package io.kernelpool.pool;

import io.kernelpool.score.Geometry;
import java.util.Arrays;

/** Weights that follow each member's regret, round by round, with no window. */
final class OnlineWeights implements Scheme.Weighting {
  private static final MemoryFormat<Regrets> MEMORY =
      new MemoryFormat<>(Schemes.ONLINE, 1, Regrets.CODEC, Regrets.NONE);

  @Override
  public String name() {
    return Schemes.ONLINE;
  }

  @Override
  public boolean needsWarmUp() {
    return true;
  }

  @Override
  public double[] weights(RoundContext round, Geometry geometry) {
    return round.learned().track().get(MEMORY).weights(round.members());
  }

  @Override
  public Learned learn(Lesson lesson, Learned before) {
    CombinedRound round = lesson.round();
    double[] played = round.weightsOf(name());
    return before.withTrack(
        MEMORY,
        before
            .track()
            .get(MEMORY)
            .after(
                round.members(),
                Arrays.copyOf(played, round.members().size()),
                round.geometry().gradient(played, lesson.scores()),
                1));
  }
}
