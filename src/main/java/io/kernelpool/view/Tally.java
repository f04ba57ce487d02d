package io.kernelpool.view;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One member's or scheme's totals on one track. A sign of −1 takes a round out again. */
final class Tally {
  static final int PIT_BINS = 10;

  private final int[] pitCounts = new int[PIT_BINS];
  private long rounds;
  private double score;
  private double baseline;
  private double contribution;
  private long contributed;
  private int covered;
  private int banded;
  private double weight;
  private long weighted;

  static int binOf(double pit) {
    return Math.min(PIT_BINS - 1, (int) (pit * PIT_BINS));
  }

  /** A figure that the round lacks is NaN. */
  void count(int sign, double own, double equalPool, double pit, double worth) {
    rounds += sign;
    if (!Double.isNaN(own + equalPool)) {
      score += sign * own;
      baseline += sign * equalPool;
    }
    if (!Double.isNaN(pit)) {
      pitCounts[binOf(pit)] += sign;
    }
    if (!Double.isNaN(worth)) {
      contribution += sign * worth;
      contributed += sign;
    }
  }

  /** Counts whether the 90% band held, if the round had one. */
  void cover(int sign, @Nullable Boolean held) {
    if (held != null) {
      banded += sign;
      covered += held ? sign : 0;
    }
  }

  /**
   * What a PIT says of the 90% band. It reads a sample as draws, whose band is wider than their
   * own.
   */
  static @Nullable Boolean inBand(double pit) {
    return Double.isNaN(pit) ? null : pit >= 0.05 && pit <= 0.95;
  }

  void weigh(int sign, double share) {
    weighted += sign;
    weight += sign * share;
  }

  void forgetScores() {
    Arrays.fill(pitCounts, 0);
    rounds = 0;
    score = 0;
    baseline = 0;
    contribution = 0;
    contributed = 0;
    covered = 0;
    banded = 0;
  }

  long rounds() {
    return rounds;
  }

  /** Its score over the equal pool's, on the rounds that it was in. */
  @Nullable Double relativeScore() {
    return ratio(score, baseline);
  }

  /** As a share of the equal pool's score on all the track's rounds, which {@code track} has. */
  @Nullable Double contribution(Tally track) {
    return contributed == 0 ? null : ratio(contribution, track.baseline);
  }

  @Nullable Double meanWeight() {
    return ratio(weight, (double) weighted);
  }

  @Nullable Double coverage90() {
    return ratio(covered, banded);
  }

  static @Nullable Double ratio(double part, double whole) {
    return whole > 0 && Double.isFinite(part / whole) ? part / whole : null;
  }

  /** Tallies of many tracks, each of which counts the same whatever its scale. */
  static final class Sum {
    private final long[] pitCounts = new long[PIT_BINS];
    private int tracks;
    private long rounds;
    private double logScores;
    private int scored;
    private int ahead;
    private double contributions;
    private int contributing;
    private long covered;
    private long banded;
    private double weight;
    private long weighted;

    void add(Tally track) {
      tracks++;
      rounds += track.rounds;
      covered += track.covered;
      banded += track.banded;
      weight += track.weight;
      weighted += track.weighted;
      for (int bin = 0; bin < PIT_BINS; bin++) {
        pitCounts[bin] += track.pitCounts[bin];
      }
      Double relative = track.relativeScore();
      if (relative != null && relative > 0) {
        logScores += Math.log(relative);
        scored++;
        ahead += relative < 1 ? 1 : 0;
      }
    }

    void addContribution(@Nullable Double contribution) {
      if (contribution != null) {
        contributions += contribution;
        contributing++;
      }
    }

    int tracks() {
      return tracks;
    }

    int tracksAhead() {
      return ahead;
    }

    long rounds() {
      return rounds;
    }

    long[] pitCounts() {
      return pitCounts.clone();
    }

    /** The geometric mean over the tracks. */
    @Nullable Double relativeScore() {
      return scored == 0 ? null : Math.exp(logScores / scored);
    }

    @Nullable Double contribution() {
      return ratio(contributions, contributing);
    }

    @Nullable Double meanWeight() {
      return ratio(weight, (double) weighted);
    }

    @Nullable Double coverage90() {
      return ratio((double) covered, (double) banded);
    }
  }
}
