package io.kernelpool.learn;

import io.kernelpool.bytes.Codec;
import io.kernelpool.distribution.Vectors;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * How each member of a group has scored against the median member of its rounds.
 *
 * @param tallies for each speed of forgetting, the member's summed scores and the summed medians;
 *     the most recently seen member first
 */
record Standings(Map<String, double[]> tallies) {
  static final Standings NONE = new Standings(Map.of());

  static final Codec<Standings> CODEC =
      new Codec<>(
          (out, standings) -> out.putMap(Codec.DOUBLES, standings.tallies),
          in -> new Standings(in.getMap(Codec.DOUBLES)));

  /** A little over the most in one round; it bounds the state of a panel that keeps changing. */
  static final int MOST_MEMBERS = 256;

  private static final double[] KEEPS = {0.95, 0.998};

  static final int SPEEDS = KEEPS.length;

  private static final double[] NO_TALLY = new double[2 * SPEEDS];

  /** Every member starts with this much of a median record, and a share of the longest. */
  private static final double PRIOR_ROUNDS = 10;

  private static final double PRIOR_SHARE = 0.15;

  /** A member that joins a track late counts as having missed up to this many of its rounds. */
  private static final int LATE_ROUNDS = 3;

  /** The log of each member's score over the median's, shrunk towards 0. */
  double[] logRatios(List<String> members, int speed) {
    double[] own = new double[members.size()];
    double[] medians = new double[members.size()];
    for (int i = 0; i < own.length; i++) {
      double[] tally = tallies.getOrDefault(members.get(i), NO_TALLY);
      own[i] = tally[2 * speed];
      medians[i] = tally[2 * speed + 1];
    }
    double longest = Vectors.max(medians);
    double prior = PRIOR_ROUNDS + PRIOR_SHARE * longest;
    double[] ratios = new double[own.length];
    Arrays.setAll(ratios, i -> Math.log((own[i] + prior) / (medians[i] + prior)));
    // A member with no record has missed every round so far, and ranks with the worst.
    double worst = Vectors.max(ratios);
    Arrays.setAll(ratios, i -> medians[i] > 0 ? ratios[i] : worst);
    return ratios;
  }

  /** One round's scores and their median, in the group's common unit. */
  record Round(List<String> members, double[] scores, boolean[] strays, double median) {}

  /**
   * The standings after a round. A member of the track that missed it is charged the round's worst
   * score, so skipping never pays. A stray forecast had no weight, and says nothing of its member's
   * sound ones.
   */
  Standings after(boolean ticked, Round round, Attendance attendance) {
    Map<String, double[]> next = new LinkedHashMap<>();
    double worst = Vectors.max(round.scores);
    double median = round.median;
    for (int i = 0; i < round.scores.length; i++) {
      String member = round.members.get(i);
      int missed =
          attendance.missed().containsKey(member) ? 0 : Math.min(attendance.rounds(), LATE_ROUNDS);
      int entered = round.strays[i] ? 0 : 1;
      next.put(
          member,
          added(
              tallies.getOrDefault(member, NO_TALLY),
              ticked,
              entered * round.scores[i] + missed * worst,
              (entered + missed) * median));
    }
    tallies.forEach(
        (member, tally) -> {
          if (!next.containsKey(member) && next.size() < MOST_MEMBERS) {
            boolean skipped = attendance.missed().containsKey(member);
            next.put(member, added(tally, ticked, skipped ? worst : 0, skipped ? median : 0));
          }
        });
    return new Standings(next);
  }

  private static double[] added(double[] tally, boolean ticked, double score, double median) {
    double[] next = tally.clone();
    for (int speed = 0; speed < SPEEDS; speed++) {
      double keep = ticked ? KEEPS[speed] : 1;
      next[2 * speed] = keep * next[2 * speed] + score;
      next[2 * speed + 1] = keep * next[2 * speed + 1] + median;
    }
    return next;
  }
}
