package io.kernelpool.app.totals;

import io.kernelpool.pool.scheme.paper.DynamicWeights;
import io.kernelpool.pool.scheme.skill.SkillWeights;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One member's or scheme's sums on one track. A count of −1 takes a round out again. */
public final class Tally {
  public static final int PIT_BINS = 10;

  /** A ratio this near to 1, or a share this near to 0, differs from it by rounding alone. */
  public static final double ROUNDING = 1e-12;

  /** From trials: this many rounds with one outcome show a series that is not in use. */
  private static final int DEAD_ROUNDS = 5;

  /** Whose weights stand in, in order, where the published scheme has none. */
  private static final List<String> WEIGHTINGS = List.of(SkillWeights.NAME, DynamicWeights.NAME);

  final int[] pitCounts = new int[PIT_BINS];
  long covered;
  long banded;
  double weight;
  long weighted;
  private final SumsBySize bySize = new SumsBySize();
  private long rounds;
  private double score;
  private double equalScore;
  private double contribution;
  private long contributed;
  private double firstOutcome = Double.NaN;
  private boolean outcomeVaries;

  /** The scheme whose weights are summed, among those that have any. */
  public static Optional<String> weighting(String published, Collection<String> weighted) {
    if (weighted.contains(published)) {
      return Optional.of(published);
    }
    return Stream.concat(WEIGHTINGS.stream(), weighted.stream())
        .filter(weighted::contains)
        .findFirst();
  }

  public static int binOf(double pit) {
    return Math.min(PIT_BINS - 1, (int) (pit * PIT_BINS));
  }

  /** Null where it is not a number. */
  public static @Nullable Double ratio(double part, double whole) {
    return whole > 0 && Double.isFinite(part / whole) ? part / whole : null;
  }

  /** Counts a round. A figure that it lacks is NaN. */
  public void count(int count, double own, double equalPool, double pit, double worth) {
    rounds += count;
    if (!Double.isNaN(own + equalPool)) {
      score += count * own;
      equalScore += count * equalPool;
      bySize.add(equalPool, SumsBySize.Figure.ROUNDS, count);
      bySize.add(equalPool, SumsBySize.Figure.SCORE, count * own);
      bySize.add(equalPool, SumsBySize.Figure.EQUAL_SCORE, count * equalPool);
    }
    if (!Double.isNaN(pit)) {
      pitCounts[binOf(pit)] += count;
    }
    if (!Double.isNaN(worth)) {
      contribution += count * worth;
      contributed += count;
      bySize.add(equalPool, SumsBySize.Figure.CONTRIBUTION, count * worth);
    }
  }

  /** Notes a round's outcome, which is NaN unless it is one number. */
  public void observe(double outcome) {
    firstOutcome = Double.isNaN(firstOutcome) ? outcome : firstOutcome;
    outcomeVaries |= outcome != firstOutcome;
  }

  /** Whether the outcome has always been the same number, so that there was nothing to forecast. */
  public boolean isDead() {
    return !outcomeVaries && rounds >= DEAD_ROUNDS;
  }

  /** The equal pool's score from which one round would decide a track's figures. */
  public double absurdFrom() {
    return bySize.absurdFrom();
  }

  /** Counts whether the 90% band held, if the round had one. */
  public void cover(int count, @Nullable Boolean held) {
    if (held != null) {
      banded += count;
      covered += held ? count : 0;
    }
  }

  public void weigh(long count, double share) {
    weighted += count;
    weight += count * share;
  }

  /** A tally with this one's weights and no scores. */
  public Tally weightsAlone() {
    Tally fresh = new Tally();
    fresh.weight = weight;
    fresh.weighted = weighted;
    return fresh;
  }

  public long rounds() {
    return rounds;
  }

  public double meanScore() {
    return score / rounds;
  }

  /** The equal pool's summed score on the same rounds. */
  public double equalScore() {
    return equalScore;
  }

  /** Its score over the equal pool's, on the rounds that it was in. */
  public @Nullable Double relativeScore() {
    return ratio(Math.max(0, score), equalScore);
  }

  /** The same, but for the rounds that are absurd on its track. */
  public @Nullable Double relativeScoreBelow(double absurd) {
    return ratio(Math.max(0, scoreBelow(absurd)), equalScoreBelow(absurd));
  }

  public double scoreBelow(double absurd) {
    return bySize.below(absurd, SumsBySize.Figure.SCORE);
  }

  public long absurdRounds() {
    return Math.round(
        bySize.below(Double.POSITIVE_INFINITY, SumsBySize.Figure.ROUNDS)
            - bySize.below(absurdFrom(), SumsBySize.Figure.ROUNDS));
  }

  public double equalScoreBelow(double absurd) {
    return bySize.below(absurd, SumsBySize.Figure.EQUAL_SCORE);
  }

  /** How much higher the equal pool's summed score would be without it. */
  public double contribution() {
    return contribution;
  }

  /**
   * The same as a share of that score on the rounds of {@code track} that are not absurd; null if
   * unknown.
   */
  @Nullable Double contributionTo(Tally track) {
    double absurd = track.absurdFrom();
    return contributed == 0
        ? null
        : ratio(
            bySize.below(absurd, SumsBySize.Figure.CONTRIBUTION), track.equalScoreBelow(absurd));
  }

  public @Nullable Double meanWeight() {
    return ratio(weight, (double) weighted);
  }

  public @Nullable Double coverage90() {
    return ratio((double) covered, (double) banded);
  }
}
