package io.kernelpool.pool;

import io.kernelpool.distribution.ScalarDistribution;
import io.kernelpool.distribution.Vectors;
import io.kernelpool.learn.Stretch;
import java.util.List;
import java.util.function.Supplier;

/** The skill-weighted quantile average, stretched so that its spread matches its recent errors. */
final class Rescaled implements Scheme.Reshaping {
  static final String NAME = "rescaled";

  private static final MemoryFormat<Stretch> MEMORY =
      new MemoryFormat<>(NAME, 1, Stretch.CODEC, Stretch.NONE);

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public List<String> drawsOn() {
    return List.of(Schemes.SKILL);
  }

  @Override
  public Adjustment fit(RoundContext round) {
    SkillAverage average = round.skillAverage();
    round.keep(NAME, new double[] {average.mean(), average.deviation()});
    double factor = round.heldBack() ? 1 : round.stretch().factor(average.deviation());
    return new Adjustment(NAME, 0, factor, average.stretched(factor));
  }

  @Override
  public ScalarDistribution rebuild(AverageForecast average, Adjustment adjustment) {
    return average.moved(adjustment);
  }

  @Override
  public Learned learn(Lesson lesson, Learned before) {
    Stretch stretch = recall(before, lesson.window());
    double[] kept = lesson.round().memos().get(NAME);
    double outcome = lesson.outcome().toArray()[0];
    return before.withTrack(
        MEMORY,
        kept == null
            ? after(stretch, lesson.round().traits(), outcome)
            : stretch.after(kept[0], kept[1], outcome));
  }

  /** The track's memory. Release 1 kept none, but its rounds in the window hold what it takes. */
  static Stretch recall(Learned learned, Supplier<List<PastRound>> window) {
    Stretch stretch = learned.track().get(MEMORY);
    if (stretch.equals(Stretch.NONE)) {
      for (PastRound round : window.get()) {
        if (round.traits().means().length > 0) {
          stretch = after(stretch, round.traits(), round.outcome()[0]);
        }
      }
    }
    return stretch;
  }

  private static Stretch after(Stretch stretch, Traits traits, double outcome) {
    return stretch.after(Vectors.mean(traits.means()), traits.deviation(), outcome);
  }
}
