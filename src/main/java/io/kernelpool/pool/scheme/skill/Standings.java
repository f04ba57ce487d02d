package io.kernelpool.pool.scheme.skill;

import io.kernelpool.core.bytes.ByteWriter;
import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.math.Vectors;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * How each member of a group has scored against the median member of the rounds that it entered. So
 * skipping hard rounds gains it nothing, and joining late costs it nothing.
 *
 * @param tallies for each speed of forgetting, the member's summed scores and the summed medians;
 *     the most recently seen member first
 */
record Standings(Map<String, double[]> tallies) {
  static final Standings NONE = new Standings(Map.of());

  private static final Codec<double[]> TALLY =
      new Codec<>(
          ByteWriter::putDoubles,
          in -> in.version() < 2 ? withQuickSums(in.getDoubles()) : in.getDoubles());

  static final Codec<Standings> CODEC =
      new Codec<>(
          (out, standings) -> out.putMap(TALLY, standings.tallies),
          in -> new Standings(in.getMap(TALLY)));

  /**
   * A limit: a little over the most in one round, to bound the state of a panel that keeps
   * changing.
   */
  static final int MOST_MEMBERS = 256;

  /** From trials: what a record keeps at each cycle, at each speed: about 20 cycles, 500 and 5. */
  private static final double[] KEEPS = {0.95, 0.998, 0.8};

  static final int SPEEDS = KEEPS.length;

  /** From trials: a score counts as at most this many times the usual one. */
  static final double CAP = 2.5;

  private static final double[] NO_TALLY = new double[2 * SPEEDS];

  /** From trials: every member starts with this many rounds of a median record. */
  private static final double PRIOR_ROUNDS = 8;

  /** From trials: and with this many cycles of one, since tracks err together. */
  private static final double PRIOR_CYCLES = 1;

  /** From trials: and with this share of the longest record. */
  private static final double PRIOR_SHARE = 0.15;

  /** Version 1 had two speeds, and then a number that is no longer used. */
  private static double[] withQuickSums(double[] old) {
    double share = (1 - KEEPS[0]) / (1 - KEEPS[2]);
    return new double[] {old[0], old[1], old[2], old[3], share * old[0], share * old[1]};
  }

  /** The log of each member's score over the median's, shrunk towards 0. */
  double[] logRatios(List<String> members, int speed, double breadth) {
    List<double[]> known = Lists.map(members, member -> tallies.getOrDefault(member, NO_TALLY));
    double longest = Vectors.max(Lists.toDoubles(known, tally -> tally[2 * speed + 1]));
    double prior = PRIOR_ROUNDS + PRIOR_CYCLES * breadth + PRIOR_SHARE * longest;
    return Lists.toDoubles(
        known, tally -> Math.log((tally[2 * speed] + prior) / (tally[2 * speed + 1] + prior)));
  }

  /** One round's scores and their median, in the group's common unit. */
  record Placings(List<String> members, double[] scores, boolean[] strays, double median) {}

  /**
   * The standings after a round. A stray forecast had no weight, and says nothing of its member's
   * sound ones.
   */
  Standings after(boolean newCycle, Placings round) {
    Map<String, double[]> next = new LinkedHashMap<>();
    for (int i = 0; i < round.scores.length; i++) {
      String member = round.members.get(i);
      double[] tally = tallies.getOrDefault(member, NO_TALLY);
      double asUsual = round.median * (tally[1] > 0 ? tally[0] / tally[1] : 1);
      next.put(
          member,
          added(tally, newCycle, round.strays[i] ? asUsual : round.scores[i], round.median));
    }
    tallies.forEach(
        (member, tally) -> {
          if (next.size() < MOST_MEMBERS && !next.containsKey(member)) {
            next.put(member, newCycle ? added(tally, true, 0, 0) : tally);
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
    return next;
  }
}
