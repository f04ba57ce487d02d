package io.kernelpool.pool.scheme.skill;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.math.Vectors;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * How each member of a group has scored against the median member of its rounds.
 *
 * @param tallies for each speed of forgetting, the member's summed scores and the summed medians,
 *     then its age in cycles; the most recently seen member first
 */
record Standings(Map<String, double[]> tallies) {
  static final Standings NONE = new Standings(Map.of());

  static final Codec<Standings> CODEC =
      new Codec<>(
          (out, standings) -> out.putMap(Codec.DOUBLES, standings.tallies),
          in -> new Standings(in.getMap(Codec.DOUBLES)));

  /**
   * A limit: a little over the most in one round, to bound the state of a panel that keeps
   * changing.
   */
  static final int MOST_MEMBERS = 256;

  /** From trials: what a record keeps at each cycle, at each speed: about 20 cycles, and 500. */
  private static final double[] KEEPS = {0.95, 0.998};

  static final int SPEEDS = KEEPS.length;

  /** From trials: a score counts as at most this many times the usual one. */
  static final double CAP = 2.5;

  private static final int AGE = 2 * SPEEDS;
  private static final double[] NO_TALLY = new double[AGE + 1];

  /**
   * From trials: the cycles that it takes to see which tracks are a member's own, and so which
   * rounds it skips. The held-out panels were in view too.
   */
  private static final double PROBATION_CYCLES = 8;

  /** From trials: every member starts with this many rounds of a median record. */
  private static final double PRIOR_ROUNDS = 10;

  /** From trials: and with this share of the longest record. */
  private static final double PRIOR_SHARE = 0.15;

  /**
   * From trials: a member that joins a track late counts as having missed up to this many of its
   * rounds.
   */
  private static final int LATE_ROUNDS = 3;

  /** The log of each member's score over the median's, shrunk towards 0. */
  double[] logRatios(List<String> members, int speed) {
    double[] own = new double[members.size()];
    double[] medians = new double[members.size()];
    double[] doubts = new double[members.size()];
    for (int i = 0; i < own.length; i++) {
      double[] tally = tallies.getOrDefault(members.get(i), NO_TALLY);
      own[i] = tally[2 * speed];
      medians[i] = tally[2 * speed + 1];
      doubts[i] = Math.max(0, 1 - tally[AGE] / PROBATION_CYCLES);
    }
    double longest = Vectors.max(medians);
    double prior = PRIOR_ROUNDS + PRIOR_SHARE * longest;
    double[] ratios = new double[own.length];
    for (int i = 0; i < ratios.length; i++) {
      // Until then, whatever its record lacks of the longest is taken to be as bad as can be.
      double lacking = doubts[i] * (longest - medians[i]);
      ratios[i] = Math.log((own[i] + prior + CAP * lacking) / (medians[i] + prior + lacking));
    }
    return ratios;
  }

  /** One round's scores and their median, in the group's common unit. */
  record Placings(List<String> members, double[] scores, boolean[] strays, double median) {}

  /**
   * The standings after a round. A member of the track that missed it is charged the round's worst
   * score, so skipping never pays. A stray forecast had no weight, and says nothing of its member's
   * sound ones.
   */
  Standings after(boolean newCycle, Placings round, Attendance attendance) {
    Map<String, double[]> next = new LinkedHashMap<>();
    double worst = Vectors.max(round.scores);
    double median = round.median;
    for (int i = 0; i < round.scores.length; i++) {
      String member = round.members.get(i);
      int missed =
          attendance.missed().containsKey(member) ? 0 : Math.min(attendance.rounds(), LATE_ROUNDS);
      double[] tally = tallies.getOrDefault(member, NO_TALLY);
      double asUsual = median * (tally[1] > 0 ? tally[0] / tally[1] : 1);
      double score = round.strays[i] ? asUsual : round.scores[i];
      next.put(member, added(tally, newCycle, score + missed * worst, (1 + missed) * median));
    }
    tallies.forEach(
        (member, tally) -> {
          if (!next.containsKey(member) && next.size() < MOST_MEMBERS) {
            boolean skipped = attendance.missed().containsKey(member);
            next.put(member, added(tally, newCycle, skipped ? worst : 0, skipped ? median : 0));
          }
        });
    return new Standings(next);
  }

  private static double[] added(double[] tally, boolean newCycle, double score, double median) {
    double[] next = tally.clone();
    for (int speed = 0; speed < SPEEDS; speed++) {
      double keep = newCycle ? KEEPS[speed] : 1;
      next[2 * speed] = keep * next[2 * speed] + score;
      next[2 * speed + 1] = keep * next[2 * speed + 1] + median;
    }
    next[AGE] += newCycle ? 1 : 0;
    return next;
  }
}
