package io.kernelpool.pool.scheme.rescaled;

import static java.util.Objects.requireNonNull;

import io.kernelpool.core.bytes.MemoryFormat;
import io.kernelpool.pool.round.Adjustment;
import io.kernelpool.pool.round.Candidacy;
import io.kernelpool.pool.round.Learned;
import io.kernelpool.pool.round.Lesson;
import io.kernelpool.pool.round.RoundContext;
import io.kernelpool.pool.round.RoundView;
import io.kernelpool.pool.round.Scheme;
import io.kernelpool.pool.scheme.group.Bounded;
import io.kernelpool.pool.scheme.group.MemberMoments;
import io.kernelpool.pool.scheme.skill.SkillWeights;
import java.util.List;
import java.util.Optional;

/** The skill-weighted quantile average, stretched so that its spread matches its recent errors. */
public final class Rescaled implements Scheme.Reshaping {
  public static final String NAME = "rescaled";

  /** Version 1 ended in one more number, which is left unread. */
  public static final MemoryFormat<SpreadRecord> MEMORY =
      new MemoryFormat<>(NAME, 2, SpreadRecord.CODEC, SpreadRecord.NONE);

  /** The quantile average by skill, without any stray member. */
  public static final RoundView<SkillAverage> AVERAGE = new RoundView<>(Rescaled::average);

  @Override
  public String name() {
    return NAME;
  }

  /** From trials. */
  @Override
  public Optional<Candidacy> candidacy() {
    return Optional.of(new Candidacy(0, 0.05, 0, false));
  }

  @Override
  public List<String> drawsOn() {
    return List.of(SkillWeights.NAME);
  }

  @Override
  public Optional<String> averagesBy() {
    return Optional.of(SkillWeights.NAME);
  }

  @Override
  public Adjustment fit(RoundContext round) {
    SkillAverage average = round.view(AVERAGE);
    round.keep(NAME, new double[] {average.mean(), average.deviation()});
    double factor =
        round.heldBack() ? 1 : round.learned().track().get(MEMORY).factor(average.deviation());
    return new Adjustment(NAME, 0, factor, average.stretched(factor));
  }

  @Override
  public boolean corrects() {
    return true;
  }

  @Override
  public boolean learns() {
    return true;
  }

  @Override
  public Learned learn(Lesson lesson, Learned before) {
    double[] kept = requireNonNull(lesson.round().memos().get(NAME));
    return before.withTrack(
        MEMORY, before.track().get(MEMORY).after(kept[0], kept[1], lesson.outcome().toArray()[0]));
  }

  private static SkillAverage average(RoundContext round) {
    MemberMoments moments = round.view(MemberMoments.OF_ROUND);
    double[] weights =
        MemberMoments.without(round.view(Bounded.STRAYS), round.view(SkillWeights.BY_RECORD));
    return SkillAverage.of(round.scalars(), moments, weights);
  }
}
