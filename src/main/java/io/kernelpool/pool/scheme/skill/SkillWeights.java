package io.kernelpool.pool.scheme.skill;

import io.kernelpool.core.bytes.MemoryFormat;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.score.Geometry;
import io.kernelpool.pool.round.Candidacy;
import io.kernelpool.pool.round.CombinedRound;
import io.kernelpool.pool.round.Learned;
import io.kernelpool.pool.round.Lesson;
import io.kernelpool.pool.round.RoundContext;
import io.kernelpool.pool.round.RoundView;
import io.kernelpool.pool.round.Scheme;
import io.kernelpool.pool.scheme.group.Bounded;
import io.kernelpool.pool.scheme.group.MemberMoments;
import io.kernelpool.pool.scheme.group.ScoreLevel;
import java.util.Arrays;
import java.util.Optional;

/** Weights that follow each member's skill over all the tracks of its group. */
public final class SkillWeights implements Scheme.Weighting {
  public static final String NAME = "skill";

  /** The weights by the members' records alone, whatever they say in this round. */
  public static final RoundView<double[]> BY_RECORD = new RoundView<>(SkillWeights::byRecord);

  private static final MemoryFormat<GroupSkill> SKILL =
      new MemoryFormat<>(NAME, 2, GroupSkill.CODEC, GroupSkill.NONE);

  private static final MemoryFormat<ScoreLevel> LEVEL =
      new MemoryFormat<>("skill/level", 1, ScoreLevel.CODEC, ScoreLevel.NONE);

  @Override
  public String name() {
    return NAME;
  }

  /** From trials. */
  @Override
  public Optional<Candidacy> candidacy() {
    return Optional.of(new Candidacy(0, 0.25, 0.4, false));
  }

  @Override
  public boolean needsWarmUp() {
    return false;
  }

  private static double[] byRecord(RoundContext round) {
    GroupSkill skill = round.learned().shared().get(SKILL);
    double[] ratings = skill.ratings(round.members());
    round.keep(NAME, ratings);
    return round.heldBack() ? Vectors.even(round.members().size()) : skill.weights(ratings);
  }

  @Override
  public double[] weights(RoundContext round, Geometry geometry) {
    return MemberMoments.without(round.view(Bounded.STRAYS), round.view(BY_RECORD));
  }

  @Override
  public boolean learns() {
    return true;
  }

  @Override
  public Learned learn(Lesson lesson, Learned before) {
    CombinedRound round = lesson.round();
    double[] ratings = round.memos().get(name());
    // A member on its own has nobody to be compared with.
    if (ratings == null || round.members().size() == 1) {
      return before;
    }
    double[] scores = Arrays.copyOf(lesson.scores(), round.members().size());
    ScoreLevel level = before.track().get(LEVEL);

    GroupSkill skill =
        before
            .shared()
            .get(SKILL)
            .after(
                new GroupSkill.Contest(
                    round.members(),
                    round.memberGeometry(),
                    scores,
                    ratings,
                    Bounded.straysIn(round),
                    lesson.observedAt()),
                level);
    return before.withShared(SKILL, skill).withTrack(LEVEL, level.after(skill.clock(), scores));
  }
}
