package io.kernelpool.pool.scheme.group;

import io.kernelpool.core.bytes.Memories;
import io.kernelpool.core.distribution.Categorical;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.score.Geometry;
import io.kernelpool.core.score.SquaredError;
import io.kernelpool.core.value.Value;
import io.kernelpool.pool.round.CombinedRound;
import io.kernelpool.pool.round.Learned;
import io.kernelpool.pool.round.Lesson;
import io.kernelpool.pool.round.RoundContext;
import io.kernelpool.pool.round.RoundView;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * Holds every scheme that learns to the {@link TrackScale}, so that none needs a defence of its
 * own.
 */
public final class Bounded {
  /** Which members lie absurdly far from the others, as one in the wrong units does. Never all. */
  public static final RoundView<boolean[]> STRAYS = new RoundView<>(Bounded::strays);

  /**
   * A round's memo has its era, the members' spread, the power that turns scores into distances,
   * and then its strays.
   */
  private static final int FIRST_STRAY = 3;

  private Bounded() {}

  private static boolean[] strays(RoundContext round) {
    TrackScale scale = round.learned().track().get(TrackScale.MEMORY);
    if (round.forecasts().get(0) instanceof ScalarDistribution) {
      return round.view(MemberMoments.OF_ROUND).strays(scale.usualError(), scale.lastOutcome());
    }
    if (!hasUnits(round)) {
      return new boolean[round.members().size()];
    }
    Geometry members = round.geometry();
    double[] distances = medianDivergences(members);
    double usual =
        Math.max(
            Math.pow(scale.usualError(), 1 / power(round)),
            MemberMoments.median(distances) + ScoreLevel.medianEntropy(members));
    boolean[] strays = new boolean[distances.length];
    for (int i = 0; i < strays.length; i++) {
      strays[i] = usual > 0 && distances[i] > MemberMoments.STRAY * usual;
    }
    return strays;
  }

  private static double[] medianDivergences(Geometry members) {
    return Arrays.stream(members.divergences()).mapToDouble(MemberMoments::median).toArray();
  }

  /** The scores of labels have none, and are never wild. */
  private static boolean hasUnits(RoundContext round) {
    return !(round.forecasts().get(0) instanceof Categorical);
  }

  private static double power(RoundContext round) {
    return SquaredError.NAME.equals(round.settings().score().name()) ? 0.5 : 1;
  }

  /** Keeps with a round what it takes to judge it when it settles. */
  public static void note(RoundContext round) {
    if (!hasUnits(round)) {
      return;
    }
    boolean[] strays = round.view(STRAYS);
    double spread =
        round.forecasts().get(0) instanceof ScalarDistribution
            ? round.view(MemberMoments.OF_ROUND).spread()
            : Math.pow(ScoreLevel.medianEntropy(round.geometry()), power(round));
    double[] memo = new double[FIRST_STRAY + strays.length];
    memo[0] = (double) round.learned().track().get(TrackScale.MEMORY).era();
    memo[1] = spread;
    memo[2] = power(round);
    int size = FIRST_STRAY;
    for (int i = 0; i < strays.length; i++) {
      if (strays[i]) {
        memo[size++] = i;
      }
    }
    round.keep(TrackScale.NAME, Arrays.copyOf(memo, size));
  }

  /** The members that were strays when a round was pooled. */
  public static boolean[] straysIn(CombinedRound round) {
    boolean[] strays = new boolean[round.members().size()];
    double[] memo = round.memos().getOrDefault(TrackScale.NAME, new double[0]);
    for (int k = FIRST_STRAY; k < memo.length; k++) {
      strays[(int) memo[k]] = true;
    }
    return strays;
  }

  /**
   * What is known after a lesson, which {@code schemes} are given unless it is out of proportion.
   */
  public static Learned learn(Lesson lesson, Learned before, UnaryOperator<Learned> schemes) {
    double[] memo = lesson.round().memos().get(TrackScale.NAME);
    if (memo == null) {
      return schemes.apply(before);
    }
    boolean inherited =
        !before.track().isEmpty() && !before.track().names().contains(TrackScale.NAME);
    TrackScale scale = inherited ? TrackScale.INHERITED : before.track().get(TrackScale.MEMORY);
    if (memo[0] < scale.era()) {
      // It was pooled from what has since been dropped.
      return before;
    }
    double[] errors = errors(lesson, memo[2]);
    double outcome = lesson.outcome() instanceof Value.Scalar scalar ? scalar.number() : Double.NaN;
    // By the better half of the members, so that no one forecast changes the scale.
    TrackScale.Judged judged =
        scale.judge(new TrackScale.Size(MemberMoments.lowMedian(errors), memo[1], outcome));

    Learned after =
        switch (judged.verdict()) {
          case ORDINARY ->
              hidAStray(lesson, errors, judged.next()) ? before : schemes.apply(before);
          case WILD -> before;
          case FRESH_START -> new Learned(Memories.NONE, before.shared());
        };
    return after.withTrack(TrackScale.MEMORY, judged.next());
  }

  private static double[] errors(Lesson lesson, double power) {
    double[] errors = new double[lesson.round().members().size()];
    Arrays.setAll(
        errors,
        i ->
            lesson.outcome() instanceof Value.Scalar outcome
                ? Math.abs(
                    outcome.number() - ((ScalarDistribution) lesson.components().get(i)).mean())
                : Math.pow(Math.max(0, lesson.scores()[i]), power));
    return errors;
  }

  /** Of two members in a first round, only the outcome shows that one was a stray. */
  private static boolean hidAStray(Lesson lesson, double[] errors, TrackScale scale) {
    return errors.length == 2
        && lesson.outcome() instanceof Value.Scalar
        && scale.usual().recent().weight() == 1
        && Vectors.max(errors) > MemberMoments.STRAY * scale.usual().largest();
  }
}
