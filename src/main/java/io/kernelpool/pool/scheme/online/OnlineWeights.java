package io.kernelpool.pool.scheme.online;

import io.kernelpool.core.bytes.MemoryFormat;
import io.kernelpool.core.score.Geometry;
import io.kernelpool.pool.round.Candidacy;
import io.kernelpool.pool.round.CombinedRound;
import io.kernelpool.pool.round.Learned;
import io.kernelpool.pool.round.Lesson;
import io.kernelpool.pool.round.RoundContext;
import io.kernelpool.pool.round.Scheme;
import java.util.Arrays;
import java.util.Optional;

/** Weights that follow each member's regret, round by round, with no window. */
public final class OnlineWeights implements Scheme.Weighting {
  public static final String NAME = "online";

  public static final MemoryFormat<Regrets> MEMORY =
      new MemoryFormat<>(NAME, 1, Regrets.CODEC, Regrets.NONE);

  @Override
  public String name() {
    return NAME;
  }

  /** From trials. */
  @Override
  public Optional<Candidacy> candidacy() {
    return Optional.of(new Candidacy(0, 0.1, 0.4, true));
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
                round.geometry().gradient(played, lesson.scores())));
  }
}
