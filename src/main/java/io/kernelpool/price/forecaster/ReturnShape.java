package io.kernelpool.price.forecaster;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.math.FadingHistogram;
import io.kernelpool.core.math.Vectors;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * Filtered historical simulation at one horizon: the distribution of past outcomes, each less the
 * centre and over the scale that were forecast for it.
 *
 * @param centres of the open rounds, by position modulo the horizon
 * @param scales the same; 0 where no round is open
 * @param doubted the outcomes, so scaled, that may yet prove to come from a wrong price
 */
record ReturnShape(FadingHistogram outcomes, double[] centres, double[] scales, double[] doubted) {
  private static final double[] NONE = {};

  /** From trials: the shape that stands in while there are few outcomes. */
  private static final TDistribution PRIOR = TDistribution.of(5);

  /** From theory: the mean absolute value of that t. */
  private static final double PRIOR_SIZE = 0.949;

  /** Fine near 0, which is in the middle of one, and in proportion to the size out to about 60. */
  private static final FadingHistogram.Bins BINS =
      FadingHistogram.Bins.of(
          IntStream.rangeClosed(0, 95)
              .mapToDouble(edge -> Math.sinh(0.115 * (edge - 47.5)) / 2)
              .toArray(),
          (from, to) -> PRIOR.probability(PRIOR_SIZE * from, PRIOR_SIZE * to));

  private static final Codec<FadingHistogram> OUTCOMES = BINS.codec();

  static final Codec<ReturnShape> CODEC =
      new Codec<>(
          (out, shape) ->
              out.put(OUTCOMES, shape.outcomes)
                  .putDoubles(shape.centres)
                  .putDoubles(shape.scales)
                  .putDoubles(shape.doubted),
          in ->
              new ReturnShape(
                  in.get(OUTCOMES),
                  in.getDoubles(),
                  in.getDoubles(),
                  in.get(Codec.DOUBLES.since(2, NONE))));

  /** From trials: how many outcomes the prior is worth. */
  private static final double PRIOR_WEIGHT = 60;

  /** From trials: about how many outcomes the histogram remembers. */
  private static final double MEMORY = 2000;

  /**
   * From trials: an outcome counts as at most this many times as far out as one in all those seen
   * should be.
   */
  private static final double NEW_RECORD = 2.5;

  /**
   * From trials: that holds from this many outcomes. Among fewer, one such would decide the
   * shortfall.
   */
  private static final double MATURE = 1000;

  /** The levels of a forecast's draws. The usual levels of quantiles and risk are among them. */
  private static final double[] LEVELS = levels();

  private static final double[] MASSES = masses();

  static ReturnShape blank(int horizon) {
    return new ReturnShape(BINS.empty(), new double[horizon], new double[horizon], NONE);
  }

  private static double[] levels() {
    double[] tail = {
      0.0003, 0.001, 0.0018, 0.003, 0.005, 0.0075, 0.01, 0.0125, 0.016, 0.02, 0.025, 0.031, 0.04,
      0.05
    };
    DoubleStream body = IntStream.rangeClosed(4, 56).mapToDouble(i -> i / 60.0);
    return DoubleStream.concat(body, Arrays.stream(tail).flatMap(p -> DoubleStream.of(p, 1 - p)))
        .sorted()
        .toArray();
  }

  /** Each draw stands for the levels that are nearer to it than to another. */
  private static double[] masses() {
    double[] masses = new double[LEVELS.length];
    double below = 0;
    for (int k = 0; k < masses.length; k++) {
      double upTo = k + 1 < masses.length ? (LEVELS[k] + LEVELS[k + 1]) / 2 : 1;
      masses[k] = upTo - below;
      below = upTo;
    }
    return masses;
  }

  /** The shape, stretched to a centre and a scale. */
  ScalarDistribution forecast(double centre, double scale) {
    double[] own = outcomes.quantiles(LEVELS, PRIOR_WEIGHT);
    double[] draws = new double[own.length];
    for (int k = 0; k < own.length; k++) {
      // A lopsided middle is noise, but each tail has to hold on its own side.
      double lean = (own[k] + own[own.length - 1 - k]) / 2;
      double inward = 4 * LEVELS[k] * (1 - LEVELS[k]);
      draws[k] = centre + scale * (own[k] - inward * lean);
    }
    return Sample.weighted(draws, MASSES);
  }

  /** With a round's centre and scale noted, for when it settles. */
  ReturnShape awaiting(long position, double centre, double scale) {
    int slot = Math.floorMod(position, scales.length);
    return new ReturnShape(
        outcomes,
        Vectors.replacing(centres, slot, centre),
        Vectors.replacing(scales, slot, scale),
        doubted);
  }

  ReturnShape after(long position, double outcome, boolean inDoubt) {
    int slot = Math.floorMod(position, scales.length);
    if (!(scales[slot] > 0)) {
      return this;
    }
    double scaled = (outcome - centres[slot]) / scales[slot];
    double[] open = Vectors.replacing(scales, slot, 0);
    return inDoubt
        ? new ReturnShape(
            outcomes,
            centres,
            open,
            DoubleStream.concat(Arrays.stream(doubted), DoubleStream.of(scaled)).toArray())
        : new ReturnShape(taught(outcomes, scaled), centres, open, doubted);
  }

  /** With the outcomes in doubt counted; or else dropped, as those of the open rounds will be. */
  ReturnShape decided(boolean real) {
    FadingHistogram next = outcomes;
    for (double scaled : real ? doubted : NONE) {
      next = taught(next, scaled);
    }
    return new ReturnShape(next, centres, real ? scales : new double[scales.length], NONE);
  }

  private FadingHistogram taught(FadingHistogram known, double scaled) {
    // Outcomes that overlap say less each.
    double weight = 1 / Math.sqrt(scales.length);

    double record = 1 + (NEW_RECORD - 1) * Math.min(1, Vectors.sum(known.counts()) / MATURE);
    double[] gained = new double[BINS.count()];
    // One jump is in as many outcomes as overlap, and they must not raise the record for each
    // other.
    gained[BINS.holding(known.restrained(scaled, weight * scales.length, PRIOR_WEIGHT, record))] =
        weight;
    return known.after(1 - weight / MEMORY, gained);
  }
}
