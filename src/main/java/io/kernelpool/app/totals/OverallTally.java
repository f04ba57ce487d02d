package io.kernelpool.app.totals;

import java.util.DoubleSummaryStatistics;
import org.jspecify.annotations.Nullable;

/**
 * One member's or scheme's tallies on many tracks, each of which counts the same whatever its
 * scale.
 */
public final class OverallTally {
  private final long[] pitCounts = new long[Tally.PIT_BINS];
  private final DoubleSummaryStatistics logScores = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics contributions = new DoubleSummaryStatistics();
  private boolean anyPerfect;
  private int tracks;
  private int ahead;
  private long rounds;
  private long covered;
  private long banded;
  private double weight;
  private long weighted;

  /** {@code track} is a tally that has all of that track's rounds. */
  public void add(Tally own, Tally track) {
    tracks++;
    rounds += own.rounds();
    covered += own.covered;
    banded += own.banded;
    weight += own.weight;
    weighted += own.weighted;
    for (int bin = 0; bin < Tally.PIT_BINS; bin++) {
      pitCounts[bin] += own.pitCounts[bin];
    }
    Double relative = own.relativeScore();
    if (relative != null) {
      if (relative > 0) {
        logScores.accept(Math.log(relative));
      } else {
        anyPerfect = true;
      }
      ahead += relative < 1 - Tally.ROUNDING ? 1 : 0;
    }
    Double contribution = own.contributionTo(track);
    if (contribution != null) {
      contributions.accept(contribution);
    }
  }

  public int tracks() {
    return tracks;
  }

  /** On how many it beat the equal pool. */
  public int tracksAhead() {
    return ahead;
  }

  public long rounds() {
    return rounds;
  }

  public long[] pitCounts() {
    return pitCounts.clone();
  }

  /**
   * The geometric mean over the tracks. A ratio of 0 would decide it, and counts only if all are.
   */
  public @Nullable Double relativeScore() {
    if (logScores.getCount() == 0) {
      return anyPerfect ? Double.valueOf(0) : null;
    }
    return Math.exp(logScores.getAverage());
  }

  /** How much worse the equal pool would score without it, as a share. */
  public @Nullable Double contribution() {
    return contributions.getCount() == 0 ? null : contributions.getAverage();
  }

  /** Whether the equal pool would be no better without it. */
  public @Nullable Boolean earnsPlace() {
    return contributions.getCount() == 0 ? null : contributions.getAverage() > -Tally.ROUNDING;
  }

  public @Nullable Double meanWeight() {
    return Tally.ratio(weight, (double) weighted);
  }

  public @Nullable Double coverage90() {
    return Tally.ratio((double) covered, (double) banded);
  }
}
