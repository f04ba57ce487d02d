package io.kernelpool.pool.scheme.adjusted;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.bytes.MemoryFormat;
import io.kernelpool.core.math.FadingHistogram;
import io.kernelpool.core.math.FadingMean;
import io.kernelpool.core.math.Range;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.pool.round.Learned;
import io.kernelpool.pool.scheme.group.GroupClock;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A forecast for outcomes that mostly sit at their lower bound: the chance of more, and its size if
 * so. The group learns how each follows the members' mean. Amounts are measured from the bound.
 */
record TwoPart(OfTrack track, OfGroup group) {
  /** From trials: what a track's figures keep at each round. */
  private static final double TRACK_KEEP = 0.97;

  /** From trials: the same for its share lately, about seven rounds. */
  private static final double LATELY_KEEP = 0.85;

  /** From trials: what the group's keep at each cycle. */
  private static final double GROUP_KEEP = 0.995;

  /** From trials: the log odds start as the log of the members' mean over the usual amount. */
  private static final double[] CHANCE_PRIOR = {0, 1, 0};

  /** From trials: the log of the amount over the usual one starts at a share of the same. */
  private static final double[] AMOUNT_PRIOR = {0.3, 0.3, 0};

  /** From trials: a mean of 0 counts as this share of the usual amount. */
  private static final double LEAST_MEAN = 0.02;

  /**
   * From trials: an amount teaches as at most this many times the expected one, and at least that
   * over its square.
   */
  private static final double WILD = 8;

  /**
   * From trials: as the group's share of outcomes above the bound falls through this range, the two
   * parts take over.
   */
  private static final Range GROUP_RAMP = new Range(0.45, 0.6);

  /**
   * From trials: the same for the track's share lately, so that one that is or becomes busy is left
   * alone.
   */
  private static final Range TRACK_RAMP = new Range(0.7, 0.9);

  /** From trials: how many rounds the group's share is worth to a track. */
  private static final double TRACK_PRIOR_ROUNDS = 6;

  /**
   * From trials: how many a first guess is worth, at a track's usual amount or at the group's
   * share.
   */
  private static final double AMOUNT_PRIOR_ROUNDS = 3;

  /** From trials: the same for the regressions' first slopes. */
  private static final double PENALTY = 5;

  /** From trials: the same for the amounts' first shape. */
  private static final double SHAPE_ROUNDS = 20;

  /**
   * From trials: beyond this log of a factor from the track's, the group's usual amount is taken to
   * be in other units.
   */
  private static final double REACH = 2;

  /** A limit: one step of the regression stays bounded. */
  private static final Range LOG_ODDS = new Range(-6, 4);

  /** A limit: the same for the amount. */
  private static final Range LOG_RATIO = new Range(-3, 3);

  /** The logs of amounts over the expected one, which start as exponential. */
  private static final FadingHistogram.Bins BINS =
      FadingHistogram.Bins.of(
          IntStream.rangeClosed(-30, 18).mapToDouble(edge -> edge / 6.0).toArray(),
          (from, to) -> Math.exp(-Math.exp(from)) - Math.exp(-Math.exp(to)));

  /**
   * @param above how often the outcome was above the bound
   * @param logAmount by how much, when it was
   */
  record Amounts(FadingMean above, FadingMean logAmount) {
    static final Amounts NONE = new Amounts(FadingMean.NONE, FadingMean.NONE);
    static final Codec<Amounts> CODEC =
        new Codec<>(
            (out, each) ->
                out.put(FadingMean.CODEC, each.above).put(FadingMean.CODEC, each.logAmount),
            in -> new Amounts(in.get(FadingMean.CODEC), in.get(FadingMean.CODEC)));

    Amounts after(double keep, double amount) {
      return new Amounts(
          above.after(keep, amount > 0 ? 1 : 0),
          amount > 0 ? logAmount.after(keep, Math.log(amount)) : logAmount);
    }
  }

  /** {@code lately} is how often its last few outcomes were above the bound. */
  record OfTrack(long cycle, Amounts amounts, double lately) {
    static final MemoryFormat<OfTrack> MEMORY =
        new MemoryFormat<>(
            "adjusted/two-part",
            1,
            new Codec<>(
                (out, each) ->
                    out.putLong(each.cycle).put(Amounts.CODEC, each.amounts).putDouble(each.lately),
                in -> new OfTrack(in.getLong(), in.get(Amounts.CODEC), in.getDouble())),
            new OfTrack(GroupClock.NEVER, Amounts.NONE, 0));
  }

  record OfGroup(
      GroupClock clock, Amounts amounts, Ridge chance, Ridge amount, FadingHistogram shape) {
    static final MemoryFormat<OfGroup> MEMORY =
        new MemoryFormat<>(
            "adjusted/two-part",
            1,
            new Codec<>(
                (out, each) ->
                    out.put(GroupClock.CODEC, each.clock)
                        .put(Amounts.CODEC, each.amounts)
                        .put(Ridge.CODEC, each.chance)
                        .put(Ridge.CODEC, each.amount)
                        .put(BINS.codec(), each.shape),
                in ->
                    new OfGroup(
                        in.get(GroupClock.CODEC),
                        in.get(Amounts.CODEC),
                        in.get(Ridge.CODEC),
                        in.get(Ridge.CODEC),
                        in.get(BINS.codec()))),
            new OfGroup(
                GroupClock.START,
                Amounts.NONE,
                Ridge.empty(CHANCE_PRIOR.length),
                Ridge.empty(AMOUNT_PRIOR.length),
                BINS.empty()));
  }

  private record Fit(double usual, double[] hints, double logOdds, double logRatio) {
    double chance() {
      return 1 / (1 + Math.exp(-logOdds));
    }

    double amount() {
      return usual * Math.exp(logRatio);
    }
  }

  static TwoPart recall(Learned learned) {
    return new TwoPart(learned.track().get(OfTrack.MEMORY), learned.shared().get(OfGroup.MEMORY));
  }

  Learned keptIn(Learned learned) {
    return learned.withTrack(OfTrack.MEMORY, track).withShared(OfGroup.MEMORY, group);
  }

  private double groupAbove() {
    return group.amounts.above.shrunkTo(1, AMOUNT_PRIOR_ROUNDS);
  }

  private double trackAbove() {
    return track.amounts.above.shrunkTo(groupAbove(), TRACK_PRIOR_ROUNDS);
  }

  /** From 0 to 1: how far this forecast takes the place of the usual one. */
  double share() {
    return ramp(groupAbove(), GROUP_RAMP) * ramp(track.lately, TRACK_RAMP);
  }

  private static double ramp(double above, Range between) {
    return (between.upper() - between.clamp(above)) / (between.upper() - between.lower());
  }

  /** The track's usual amount. It borrows from the group's, if that is at all like it. */
  private double usualAmount(double mean) {
    FadingMean own = track.amounts.logAmount;
    double anchor = own.weight() > 0 ? Math.exp(own.value()) : mean / trackAbove();
    if (anchor < Double.MIN_NORMAL) {
      return 0;
    }
    FadingMean all = group.amounts.logAmount;
    double gap = all.weight() > 0 ? all.value() - Math.log(anchor) : 0;
    double first = Math.log(anchor) + gap / (1 + Math.pow(gap / REACH, 4));
    return Math.exp(own.shrunkTo(first, AMOUNT_PRIOR_ROUNDS));
  }

  /**
   * The hints are a constant, the members' mean over the usual amount, and the track's share of
   * outcomes above the bound over the group's.
   */
  private Fit fit(double mean) {
    double usual = usualAmount(mean);
    double[] hints = {
      1,
      usual > 0 ? Math.log(Math.min(mean / usual, WILD) + LEAST_MEAN) : 0,
      Math.log(trackAbove() / groupAbove())
    };
    double[] penalties = new double[hints.length];
    Arrays.fill(penalties, PENALTY);
    return new Fit(
        usual,
        hints,
        LOG_ODDS.clamp(Vectors.dot(hints, group.chance.solve(CHANCE_PRIOR, penalties))),
        LOG_RATIO.clamp(Vectors.dot(hints, group.amount.solve(AMOUNT_PRIOR, penalties))));
  }

  /** The quantiles of the amount at some increasing levels, given the members' mean. */
  double[] quantiles(double mean, double[] levels) {
    Fit fit = fit(mean);
    double[] within =
        Arrays.stream(levels).map(level -> Math.max(0, 1 - (1 - level) / fit.chance())).toArray();
    double[] logs = group.shape.quantiles(within, SHAPE_ROUNDS);
    Arrays.setAll(logs, k -> within[k] > 0 ? fit.amount() * Math.exp(logs[k]) : 0);
    return logs;
  }

  /** One step of iteratively reweighted least squares for each part. */
  TwoPart after(double mean, double amount, long observedAt) {
    GroupClock clock = group.clock.after(track.cycle, observedAt);
    double keep = clock.keptSince(group.clock, GROUP_KEEP);
    Fit fit = fit(mean);
    Ridge chance = group.chance;
    Ridge size = group.amount;
    double[] gained = new double[BINS.count()];
    double cut =
        fit.usual > 0
            ? Math.max(fit.amount() / (WILD * WILD), Math.min(amount, WILD * fit.amount()))
            : amount;
    if (fit.usual > 0) {
      double information = fit.chance() * (1 - fit.chance());
      chance =
          chance.after(
              keep,
              fit.hints,
              fit.logOdds + ((amount > 0 ? 1 : 0) - fit.chance()) / information,
              information);
      size = size.after(keep, fit.hints, fit.logRatio + cut / fit.amount() - 1, amount > 0 ? 1 : 0);
      gained[BINS.holding(Math.log(cut / fit.amount()))] = amount > 0 ? 1 : 0;
    }
    cut = amount > 0 ? cut : 0;
    return new TwoPart(
        new OfTrack(
            clock.cycle(),
            track.amounts.after(TRACK_KEEP, cut),
            LATELY_KEEP * track.lately + (amount > 0 ? 1 - LATELY_KEEP : 0)),
        new OfGroup(
            clock, group.amounts.after(keep, cut), chance, size, group.shape.after(keep, gained)));
  }
}
