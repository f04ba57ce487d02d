package io.kernelpool.pool.monitor;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Watches whether another scheme beats the published one. Each round it bets on every rival's gain
 * x, in units that were fixed before the round, and keeps the Shiryaev–Roberts statistic R ← (R +
 * 1)(1 + stake × x). A bet on a rival that is no better on average is fair or worse, whatever the
 * shape of its gains, so the bound on false alarms and the lanes are those of {@link Detector}.
 *
 * @param level the published scheme's recent mean score
 * @param laneEnds when each lane's last round settled
 * @param leader the rival that the raised alert names
 * @param recovery a CUSUM of the evidence that the leader is no longer better
 */
public record Rivalry(
    long rounds,
    double level,
    long[] laneEnds,
    SortedMap<String, Rival> rivals,
    @Nullable String leader,
    double recovery) {
  public static final Rivalry NEW =
      new Rivalry(0, 0, new long[0], Collections.emptySortedMap(), null, 0);

  private static final double[] STAKES = {0.1, 0.2, 0.4};

  /** A lead under this share of the score is not worth changing the scheme for. */
  private static final double MARGIN = 0.005;

  /** No single round can raise an alert, or clear one. */
  private static final double LARGEST_GAIN = 3;

  /** A bet can't lose more than all, which flatters a rival with rare disasters. */
  private static final double CAUTION = 2;

  private static final int ROUNDS_BEFORE_BETTING = 5;
  private static final double SMOOTHING = 0.02;

  /** Clearing weighs no gain against this one, so a lead that merely ends is cleared too. */
  private static final double LASTING_GAIN = 0.2;

  private static final double CLEARING_EVIDENCE = 4;

  /** One wild round counts as at most this many usual ones in the running figures. */
  private static final double WILDEST = 10;

  /**
   * One other scheme's record against the published one.
   *
   * @param lead its recent mean gain
   * @param spread the root of its recent mean squared gain
   * @param statistics for each lane, one per stake
   */
  public record Rival(long rounds, double lead, double spread, double[] statistics) {
    private static final Rival NEW = new Rival(0, 0, 0, new double[0]);

    private double evidence(int lane) {
      double sum = 0;
      for (int k = lane * STAKES.length; k < (lane + 1) * STAKES.length; k++) {
        sum += k < statistics.length ? statistics[k] : 0;
      }
      return sum / STAKES.length;
    }
  }

  /**
   * The state after one more settled round.
   *
   * @param published the published forecast's score
   * @param others the other schemes' scores
   * @param threshold the rounds that should pass between false alarms
   */
  public Rivalry observe(
      double published,
      Map<String, Double> others,
      long issuedAt,
      long observedAt,
      double threshold) {
    int lane = 0;
    while (lane < laneEnds.length && laneEnds[lane] > issuedAt) {
      lane++;
    }
    long[] ends = laneEnds;
    if (lane < Detector.MOST_LANES) {
      ends = Arrays.copyOf(laneEnds, Math.max(laneEnds.length, lane + 1));
      ends[lane] = observedAt;
    }
    SortedMap<String, Rival> next = new TreeMap<>();
    for (Map.Entry<String, Double> other : others.entrySet()) {
      Rival rival = rivals.getOrDefault(other.getKey(), Rival.NEW);
      next.put(other.getKey(), advanced(rival, published - other.getValue(), lane));
    }
    double counted = level > 0 ? Math.min(published, WILDEST * level) : published;
    double nextLevel = level + smoothing(rounds) * (counted - level);
    if (leader == null) {
      String found = strongest(next, lane, CAUTION * threshold);
      return new Rivalry(rounds + 1, nextLevel, ends, next, found, 0);
    }
    double nextRecovery = recoveryAfter(published, others.get(leader), rivals.get(leader));
    return nextRecovery > CLEARING_EVIDENCE
        ? new Rivalry(rounds + 1, nextLevel, ends, next, null, 0)
        : new Rivalry(rounds + 1, nextLevel, ends, next, leader, nextRecovery);
  }

  /** A rival's recent lead as a share of the published scheme's score; 0 for an unknown one. */
  public double leadOf(String scheme) {
    return level > 0 ? rivals.getOrDefault(scheme, Rival.NEW).lead / level : 0;
  }

  private Rival advanced(Rival rival, double gain, int lane) {
    double[] statistics = leader == null ? rival.statistics : Rival.NEW.statistics;
    if (leader == null && lane < Detector.MOST_LANES && rival.rounds >= ROUNDS_BEFORE_BETTING) {
      int first = lane * STAKES.length;
      statistics = Arrays.copyOf(statistics, Math.max(statistics.length, first + STAKES.length));
      double scaled = scaled(rival, gain);
      for (int k = 0; k < STAKES.length; k++) {
        statistics[first + k] = (statistics[first + k] + 1) * Math.max(0, 1 + STAKES[k] * scaled);
      }
    }
    double most = Math.max(WILDEST * rival.spread, level);
    double counted = most > 0 ? Math.max(-most, Math.min(most, gain)) : gain;
    double share = smoothing(rival.rounds);
    return new Rival(
        rival.rounds + 1,
        rival.lead + share * (counted - rival.lead),
        Math.hypot(Math.sqrt(1 - share) * rival.spread, Math.sqrt(share) * counted),
        statistics);
  }

  /** Where every score has been 0, a round counts against the rival. */
  private double scaled(Rival rival, double gain) {
    double unit = Math.max(rival.spread, MARGIN * level);
    return unit > 0 ? Math.min(LARGEST_GAIN, (gain - MARGIN * level) / unit) : -1;
  }

  /** A leader that is no longer scored can't lead. */
  private double recoveryAfter(double published, @Nullable Double score, @Nullable Rival rival) {
    if (score == null || rival == null) {
      return Double.POSITIVE_INFINITY;
    }
    double scaled = Math.max(-LARGEST_GAIN, scaled(rival, published - score));
    return Math.max(0, recovery - LASTING_GAIN * (scaled - LASTING_GAIN / 2) / laneEnds.length);
  }

  private static double smoothing(long roundsSoFar) {
    return Math.max(SMOOTHING, 1.0 / (roundsSoFar + 1));
  }

  /**
   * The rivals share the budget. A small, steady lead is the first to be proved, so of those with
   * good evidence the one furthest ahead is named.
   */
  private static @Nullable String strongest(
      SortedMap<String, Rival> rivals, int lane, double threshold) {
    double sum = 0;
    for (Rival rival : rivals.values()) {
      sum += rival.evidence(lane);
    }
    if (sum <= threshold * rivals.size()) {
      return null;
    }
    return rivals.entrySet().stream()
        .filter(rival -> rival.getValue().evidence(lane) >= Math.sqrt(threshold))
        .max(Comparator.comparingDouble(rival -> rival.getValue().lead))
        .map(Map.Entry::getKey)
        .orElse(null);
  }
}
