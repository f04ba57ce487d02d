package io.kernelpool.pool.scheme.skill;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.bytes.MemoryFormat;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.score.Geometry;
import io.kernelpool.pool.round.Candidacy;
import io.kernelpool.pool.round.CombinedRound;
import io.kernelpool.pool.round.Learned;
import io.kernelpool.pool.round.Lesson;
import io.kernelpool.pool.round.RoundContext;
import io.kernelpool.pool.round.Scheme;
import io.kernelpool.pool.scheme.group.Bounded;
import io.kernelpool.pool.scheme.group.GroupClock;
import io.kernelpool.pool.scheme.group.MemberMoments;
import io.kernelpool.pool.scheme.group.ScoreLevel;
import java.util.Arrays;
import java.util.Optional;

/**
 * Weights for the members that a group's pools have lacked. It finds those that are good only in
 * combination, which their own scores can't. Only {@code auto} draws on it, beside {@code skill}.
 */
public final class PullWeights implements Scheme.Weighting {
  static final String NAME = "pull";

  private static final MemoryFormat<Pulls> PULLS =
      new MemoryFormat<>(NAME, 1, Pulls.CODEC, Pulls.NONE);
  private static final MemoryFormat<Long> CYCLE =
      new MemoryFormat<>("pull/cycle", 1, Codec.LONG, GroupClock.NEVER);

  @Override
  public String name() {
    return NAME;
  }

  /** From trials. */
  @Override
  public Optional<Candidacy> candidacy() {
    return Optional.of(new Candidacy(0, 0.42, 0, false));
  }

  @Override
  public boolean isOffered() {
    return false;
  }

  @Override
  public boolean needsWarmUp() {
    return false;
  }

  @Override
  public double[] weights(RoundContext round, Geometry geometry) {
    return MemberMoments.without(
        round.view(Bounded.STRAYS),
        round.heldBack()
            ? Vectors.even(geometry.size())
            : round.learned().shared().get(PULLS).weights(round.members()));
  }

  @Override
  public boolean learns() {
    return true;
  }

  @Override
  public Learned learn(Lesson lesson, Learned before) {
    CombinedRound round = lesson.round();
    int members = round.members().size();
    Geometry geometry = round.memberGeometry();
    double[] scores = Arrays.copyOf(lesson.scores(), members);
    double unit = (MemberMoments.lowMedian(scores) + ScoreLevel.medianEntropy(geometry)) / 2;
    if (members == 1 || unit < Double.MIN_NORMAL) {
      return before;
    }
    double[] pool = new double[members];
    Arrays.setAll(
        pool, i -> (round.weightsOf(NAME)[i] + round.weightsOf(SkillWeights.NAME)[i]) / 2);
    double[] pulls = geometry.gradient(pool, scores);
    double ofPool = Vectors.dot(pool, pulls);
    boolean[] strays = Bounded.straysIn(round);
    Arrays.setAll(pulls, i -> strays[i] ? 0 : (pulls[i] - ofPool) / unit);
    Pulls known = before.shared().get(PULLS);
    GroupClock clock = known.clock().after(before.track().get(CYCLE), lesson.observedAt());
    return before
        .withShared(PULLS, known.after(clock, round.members(), pulls))
        .withTrack(CYCLE, clock.cycle());
  }
}
