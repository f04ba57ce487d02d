package io.kernelpool.app.totals;

import static java.util.Objects.requireNonNull;

import io.kernelpool.core.math.Lists;
import io.kernelpool.core.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One member's or scheme's tallies on many tracks, each of which counts the same whatever its
 * scale. So that no one round or track decides its scores, those leave out absurd rounds, dead
 * tracks, and a track on which it does utterly unlike on the others.
 */
public final class OverallTally {
  /** From trials: a track is unlike the others if its ratio is this factor from their median. */
  private static final double UNLIKE = 5;

  /** From trials: and this many times as far from it, in logs, as the middle one is. */
  private static final double UNLIKE_DEVIATIONS = 8;

  /** From theory: of fewer, neither is the odd one out. */
  private static final int FEWEST_TRACKS = 3;

  private final long[] pitCounts = new long[Tally.PIT_BINS];
  private final List<Standing> standings = new ArrayList<>();
  private @Nullable Set<Standing> counted;
  private long rounds;
  private double weight;
  private long weighted;

  /** How it did on one track. */
  public record Standing(
      Tally own, boolean dead, @Nullable Double ratio, @Nullable Double contribution) {
    boolean isComparable() {
      return ratio != null && ratio > 0;
    }

    double log() {
      return Math.log(requireNonNull(ratio));
    }
  }

  /** {@code track} is a tally that has all of that track's rounds. */
  public Standing add(Tally own, Tally track) {
    rounds += own.rounds();
    weight += own.weight;
    weighted += own.weighted;
    for (int bin = 0; bin < Tally.PIT_BINS; bin++) {
      pitCounts[bin] += own.pitCounts[bin];
    }
    Standing standing =
        new Standing(
            own,
            track.isDead(),
            own.relativeScoreBelow(track.absurdFrom()),
            own.contributionTo(track));
    standings.add(standing);
    counted = null;
    return standing;
  }

  /** Those that are not dead, unless all are. */
  private List<Standing> alive() {
    List<Standing> alive = Lists.filter(standings, each -> !each.dead);
    return alive.isEmpty() ? standings : alive;
  }

  private Set<Standing> counted() {
    if (counted == null) {
      List<Standing> alive = alive();
      double[] logs =
          alive.stream().filter(Standing::isComparable).mapToDouble(Standing::log).toArray();
      counted = new LinkedHashSet<>(alive);
      if (logs.length >= FEWEST_TRACKS) {
        double median = Vectors.percentile(logs, 0.5);
        double deviation =
            Vectors.percentile(
                Arrays.stream(logs).map(log -> Math.abs(log - median)).toArray(), 0.5);
        double reach = Math.max(Math.log(UNLIKE), UNLIKE_DEVIATIONS * deviation);
        counted.removeIf(each -> each.ratio != null && Math.abs(each.log() - median) > reach);
      }
    }
    return counted;
  }

  /** Whether a track is in its overall scores. */
  public boolean counts(Standing standing) {
    return counted().contains(standing);
  }

  /** Whether a track that is not dead is left out. */
  public boolean hasUnlikeTrack() {
    return counted().size() < tracksCompared();
  }

  public int tracks() {
    return standings.size();
  }

  /** Its tracks, less any that are dead. */
  public int tracksCompared() {
    return alive().size();
  }

  /** On how many of those it beat the equal pool. */
  public int tracksAhead() {
    return Lists.filter(alive(), each -> each.ratio != null && each.ratio < 1 - Tally.ROUNDING)
        .size();
  }

  public long rounds() {
    return rounds;
  }

  public long[] pitCounts() {
    return pitCounts.clone();
  }

  private DoubleSummaryStatistics logs() {
    return counted().stream()
        .filter(Standing::isComparable)
        .mapToDouble(Standing::log)
        .summaryStatistics();
  }

  /**
   * The geometric mean over the tracks. A ratio of 0 would decide it, and counts only if all are.
   */
  public @Nullable Double relativeScore() {
    DoubleSummaryStatistics logs = logs();
    if (logs.getCount() == 0) {
      return counted().stream().anyMatch(each -> each.ratio != null) ? Double.valueOf(0) : null;
    }
    return Math.exp(logs.getAverage());
  }

  /** Whether it has the same tracks as another, and scored better on most of them. */
  public boolean isMostlyAheadOf(OverallTally other) {
    List<Standing> own = alive();
    List<Standing> others = other.alive();
    return own.size() == others.size()
        && 2
                * IntStream.range(0, own.size())
                    .filter(
                        at ->
                            own.get(at).isComparable()
                                && others.get(at).isComparable()
                                && own.get(at).log() < others.get(at).log())
                    .count()
            > own.size();
  }

  /** Whether, of several tracks, it would not be ahead without its best. */
  public boolean leadsByOneTrack() {
    DoubleSummaryStatistics logs = logs();
    return logs.getCount() >= FEWEST_TRACKS && logs.getSum() - logs.getMin() > -Tally.ROUNDING;
  }

  /** How much worse the equal pool would score without it, as a share. */
  public @Nullable Double contribution() {
    OptionalDouble mean =
        counted().stream()
            .map(Standing::contribution)
            .filter(Objects::nonNull)
            .mapToDouble(Double::doubleValue)
            .average();
    return mean.isPresent() ? mean.getAsDouble() : null;
  }

  /** Whether the equal pool would be no better without it. */
  public @Nullable Boolean earnsPlace() {
    Double contribution = contribution();
    return contribution == null ? null : contribution > -Tally.ROUNDING;
  }

  public @Nullable Double meanWeight() {
    return Tally.ratio(weight, (double) weighted);
  }

  public @Nullable Double coverage90() {
    List<Standing> alive = alive();
    return Tally.ratio(
        alive.stream().mapToDouble(each -> (double) each.own.covered).sum(),
        alive.stream().mapToDouble(each -> (double) each.own.banded).sum());
  }
}
