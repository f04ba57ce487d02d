package io.kernelpool.pool.scheme.skill;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.score.Geometry;
import io.kernelpool.pool.scheme.group.GroupClock;
import io.kernelpool.pool.scheme.group.MemberMoments;
import io.kernelpool.pool.scheme.group.ScoreLevel;
import java.util.Arrays;
import java.util.List;

/**
 * Weights from the members' standings in a group: each one's ratio to the power −θ. Several powers
 * and speeds of forgetting are tried at once, and averaged by how their pools have scored.
 *
 * @param losses of each speed's pools, power by power
 */
public record GroupSkill(GroupClock clock, Standings standings, double[] losses) {

  /**
   * From trials: the powers that are tried, for each member. Hub teams differ by tens of percent,
   * and models of an exchange rate by tenths of one.
   */
  private static final double[] POWERS = {0, 0.5, 1.5, 5, 20, 80};

  /** From trials: the first trust in each power. */
  private static final double[] PRIOR = {0.05, 0.85, 0.05, 0.025, 0.015, 0.01};

  private static final int RULES = Standings.SPEEDS * POWERS.length;

  /** From trials: how fast trust follows the losses, as in exponential weights. */
  private static final double LEARNING_RATE = 1.5;

  /**
   * From trials: the most that one round adds to a loss, so that a few weeks of turmoil do not
   * decide.
   */
  private static final double LARGEST_LOSS = 0.3;

  /** From trials: what the losses keep at each cycle, a half-life of about 1,400. */
  private static final double KEEP = 0.9995;

  public static final GroupSkill NONE =
      new GroupSkill(GroupClock.START, Standings.NONE, new double[RULES]);

  public static final Codec<GroupSkill> CODEC =
      new Codec<>(
          (out, skill) ->
              out.put(GroupClock.CODEC, skill.clock)
                  .put(Standings.CODEC, skill.standings)
                  .putDoubles(skill.losses),
          in ->
              new GroupSkill(
                  in.get(GroupClock.CODEC),
                  in.get(Standings.CODEC),
                  atEverySpeed(in.getDoubles(), POWERS.length)));

  /** The members' log ratios at each speed in turn. A round keeps them, to be judged by later. */
  public double[] ratings(List<String> members) {
    double[] ratings = new double[Standings.SPEEDS * members.size()];
    for (int speed = 0; speed < Standings.SPEEDS; speed++) {
      System.arraycopy(
          standings.logRatios(members, speed, clock.breadth()),
          0,
          ratings,
          speed * members.size(),
          members.size());
    }
    return ratings;
  }

  public double[] weights(double[] ratings) {
    double[] weights = new double[ratings.length / Standings.SPEEDS];
    double least = Vectors.min(losses);
    for (int rule = 0; rule < RULES; rule++) {
      double trust =
          PRIOR[rule % POWERS.length]
              * Math.exp(LEARNING_RATE * (least - losses[rule]) / clock.redundancy());
      double[] own = weights(ratings, rule);
      for (int i = 0; i < weights.length; i++) {
        weights[i] += trust * own[i];
      }
    }
    return Vectors.normalised(weights);
  }

  private static double[] weights(double[] ratings, int rule) {
    int size = ratings.length / Standings.SPEEDS;
    int from = rule / POWERS.length * size;
    double[] weights = Arrays.copyOfRange(ratings, from, from + size);
    double best = Vectors.min(weights);
    for (int i = 0; i < size; i++) {
      weights[i] = Math.exp(POWERS[rule % POWERS.length] * boldness(size) * (best - weights[i]));
    }
    return Vectors.normalised(weights);
  }

  /**
   * One settled round of a track, with its members' ratings, and which of them were strays, when it
   * was pooled.
   */
  public record Contest(
      List<String> members,
      Geometry geometry,
      double[] scores,
      double[] ratings,
      boolean[] strays,
      long observedAt) {}

  public GroupSkill after(Contest round, ScoreLevel level) {
    GroupClock next = clock.after(level.cycle(), round.observedAt);
    double unit = level.unit(round.geometry, round.scores);
    double perUnit = unit >= Double.MIN_NORMAL ? 1 / unit : 0;
    double median = MemberMoments.median(round.scores);
    double cap = Standings.CAP * Math.max(median, level.usual());
    boolean[] strays = round.strays;
    double[] capped = new double[round.scores.length];
    Arrays.setAll(capped, i -> Math.min(round.scores[i], cap) * perUnit);

    double[] ratings = atEverySpeed(round.ratings, round.members.size());
    double[] pools = new double[RULES];
    Arrays.setAll(
        pools,
        rule ->
            round.geometry.poolScore(
                MemberMoments.without(strays, weights(ratings, rule)), round.scores));
    double best = Vectors.min(pools);
    double keep = next.keptSince(clock, KEEP);
    Arrays.setAll(
        pools,
        rule -> keep * losses[rule] + Math.min((pools[rule] - best) * perUnit, LARGEST_LOSS));
    return new GroupSkill(
        next,
        standings.after(
            next.cycle() != clock.cycle(),
            new Standings.Placings(round.members, capped, strays, median * perUnit)),
        pools);
  }

  /** Figures that were stored without the last speed get the first one's for it. */
  private static double[] atEverySpeed(double[] figures, int perSpeed) {
    double[] all = new double[Standings.SPEEDS * perSpeed];
    Arrays.setAll(all, i -> figures[i % figures.length]);
    return all;
  }

  /**
   * From trials: a large field can follow its leaders and stay diverse, where a small one would
   * stake all on one. No field of over 50 was tried.
   */
  static int boldness(int members) {
    return Math.min(members, 50);
  }
}
