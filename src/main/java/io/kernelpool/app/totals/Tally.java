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

  /** Whose weights stand in, in order, where the published scheme has none. */
  private static final List<String> WEIGHTINGS = List.of(SkillWeights.NAME, DynamicWeights.NAME);

  final int[] pitCounts = new int[PIT_BINS];
  long covered;
  long banded;
  double weight;
  long weighted;
  private long rounds;
  private double score;
  private double equalScore;
  private double contribution;
  private long contributed;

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
    }
    if (!Double.isNaN(pit)) {
      pitCounts[binOf(pit)] += count;
    }
    if (!Double.isNaN(worth)) {
      contribution += count * worth;
      contributed += count;
    }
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

  /** How much higher the equal pool's summed score would be without it. */
  public double contribution() {
    return contribution;
  }

  /**
   * The same as a share of that score on all of the rounds that {@code track} has; null if unknown.
   */
  @Nullable Double contributionTo(Tally track) {
    return contributed == 0 ? null : ratio(contribution, track.equalScore);
  }

  public @Nullable Double meanWeight() {
    return ratio(weight, (double) weighted);
  }

  public @Nullable Double coverage90() {
    return ratio((double) covered, (double) banded);
  }
}
