package io.kernelpool.pool.scheme.online;

import io.kernelpool.core.bytes.MemoryFormat;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.score.Geometry;
import io.kernelpool.pool.round.Candidacy;
import io.kernelpool.pool.round.CombinedRound;
import io.kernelpool.pool.round.Learned;
import io.kernelpool.pool.round.Lesson;
import io.kernelpool.pool.round.RoundContext;
import io.kernelpool.pool.round.Scheme;
import io.kernelpool.pool.scheme.group.Bounded;
import java.util.Arrays;
import java.util.List;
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
    return Optional.of(new Candidacy(0, 0, 0.4, false));
  }

  @Override
  public boolean needsWarmUp() {
    return false;
  }

  @Override
  public double[] weights(RoundContext round, Geometry geometry) {
    List<String> sound = sound(round.members(), round.view(Bounded.STRAYS));
    double[] own =
        round.warmingUp()
            ? Vectors.even(sound.size())
            : round.learned().track().get(MEMORY).weights(sound);
    double[] weights = new double[round.members().size()];
    for (int i = 0, k = 0; k < own.length; i++) {
      if (round.members().get(i).equals(sound.get(k))) {
        weights[i] = own[k++];
      }
    }
    return weights;
  }

  /** A stray counts as absent. */
  private static List<String> sound(List<String> members, boolean[] strays) {
    return Lists.flagged(members, strays, false);
  }

  @Override
  public boolean learns() {
    return true;
  }

  @Override
  public Learned learn(Lesson lesson, Learned before) {
    CombinedRound round = lesson.round();
    double[] played = round.weightsOf(name());
    boolean[] strays = Bounded.straysIn(round);
    Regrets next =
        before
            .track()
            .get(MEMORY)
            .after(
                sound(round.members(), strays),
                sound(played, strays),
                sound(round.geometry().gradient(played, lesson.scores()), strays));
    return before.withTrack(MEMORY, next);
  }

  private static double[] sound(double[] values, boolean[] strays) {
    double[] kept = new double[strays.length];
    int count = 0;
    for (int i = 0; i < strays.length; i++) {
      if (!strays[i]) {
        kept[count++] = values[i];
      }
    }
    return Arrays.copyOf(kept, count);
  }
}
