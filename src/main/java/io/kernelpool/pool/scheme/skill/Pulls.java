package io.kernelpool.pool.scheme.skill;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.pool.scheme.group.GroupClock;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * How more weight on each member would have changed the pool's score, summed over a group.
 *
 * @param sums below 0 for a member that would have helped; the most recently seen first
 */
record Pulls(GroupClock clock, Map<String, Double> sums) {
  static final Pulls NONE = new Pulls(GroupClock.START, Map.of());

  static final Codec<Pulls> CODEC =
      new Codec<>(
          (out, pulls) -> out.put(GroupClock.CODEC, pulls.clock).putMap(Codec.DOUBLE, pulls.sums),
          in -> new Pulls(in.get(GroupClock.CODEC), in.getMap(Codec.DOUBLE)));

  /** From trials: what the sums keep at each cycle, so that they last about 33. */
  private static final double KEEP = 0.97;

  /** From trials: how fast the weights follow a cycle's mean pull, as in exponentiated gradient. */
  private static final double LEARNING_RATE = 0.2;

  /**
   * From trials: a mean over few tracks is noisy, so it is taken over this many more that pull
   * nowhere.
   */
  private static final double IDLE_TRACKS = 4;

  /** From trials: the most that one round pulls, in units of a usual score. */
  private static final double STRONGEST = 4;

  double[] weights(List<String> members) {
    double[] weights = Lists.toDoubles(members, member -> sums.getOrDefault(member, 0.0));
    double least = Vectors.min(weights);
    double rate =
        LEARNING_RATE * GroupSkill.boldness(members.size()) / (clock.breadth() + IDLE_TRACKS);
    Arrays.setAll(weights, i -> Math.exp(rate * (least - weights[i])));
    return Vectors.normalised(weights);
  }

  /** {@code pulls} are in units of a usual score. */
  Pulls after(GroupClock next, List<String> members, double[] pulls) {
    double keep = next.keptSince(clock, KEEP);
    Map<String, Double> after = new LinkedHashMap<>();
    for (int i = 0; i < pulls.length; i++) {
      after.put(
          members.get(i),
          keep * sums.getOrDefault(members.get(i), 0.0)
              + Math.max(-STRONGEST, Math.min(STRONGEST, pulls[i])));
    }
    sums.forEach(
        (member, sum) -> {
          if (after.size() < Standings.MOST_MEMBERS) {
            after.putIfAbsent(member, keep * sum);
          }
        });
    return new Pulls(next, after);
  }
}
