package io.kernelpool.forecaster;

import io.kernelpool.bytes.ByteReader;
import io.kernelpool.bytes.ByteWriter;
import io.kernelpool.distribution.Sample;
import io.kernelpool.distribution.ScalarDistribution;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * Filtered historical simulation at one horizon: the distribution of past outcomes, each less the
 * centre and over the scale that were forecast for it. They are kept as a fading histogram, on top
 * of a Student t that stands in while there are few.
 */
final class ReturnShape {
  /** Odd, so that outcomes of exactly 0 fall in the middle of a bin. */
  private static final int BINS = 95;

  /** Fine near 0, and in proportion to the size beyond; the last is about 60. */
  private static final double[] EDGES =
      IntStream.rangeClosed(0, BINS)
          .mapToDouble(i -> Math.sinh(0.115 * (i - BINS / 2.0)) / 2)
          .toArray();

  private static final double MEMORY = 2000;
  private static final double[] PRIOR = prior(60);

  /** The levels of a forecast's draws. The usual levels of quantiles and risk are among them. */
  private static final double[] LEVELS = levels();

  private static final double[] MASSES = masses();

  /**
   * Where the shape is read for each draw. Pooling widens the tails, so a member leans the other
   * way: it reads its 1% quantile at 1.07%, and its 5% quantile at 5.06%.
   */
  private static final double[] READ_AT =
      Arrays.stream(LEVELS)
          .map(p -> p + 0.1 * Math.min(p, 1 - p) * Math.pow(1 - 2 * p, 21))
          .toArray();

  private final int horizon;
  private double[] counts = new double[BINS];

  /** Of the open rounds, by position modulo the horizon. */
  private double[] centres;

  private double[] scales;

  ReturnShape(int horizon) {
    this.horizon = horizon;
    centres = new double[horizon];
    scales = new double[horizon];
  }

  /** A Student t with 5 degrees of freedom and a mean size of 1, worth so many outcomes. */
  private static double[] prior(double weight) {
    TDistribution t = TDistribution.of(5);
    double meanSize = 0.949;
    return IntStream.range(0, BINS)
        .mapToDouble(
            bin -> weight * t.probability(meanSize * EDGES[bin], meanSize * EDGES[bin + 1]))
        .toArray();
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

  /** Notes the centre and scale of a round, and stretches the shape to them. */
  ScalarDistribution forecast(long position, double centre, double scale) {
    centres[Math.floorMod(position, horizon)] = centre;
    scales[Math.floorMod(position, horizon)] = scale;
    double[] own = quantiles();
    double[] draws = new double[own.length];
    for (int k = 0; k < own.length; k++) {
      // A lopsided middle is noise, but each tail has to hold on its own side.
      double lean = (own[k] + own[own.length - 1 - k]) / 2;
      double inward = 4 * LEVELS[k] * (1 - LEVELS[k]);
      draws[k] = centre + scale * (own[k] - inward * lean);
    }
    return Sample.weighted(draws, MASSES);
  }

  private double[] quantiles() {
    double total = 0;
    for (int bin = 0; bin < BINS; bin++) {
      total += counts[bin] + PRIOR[bin];
    }
    double[] quantiles = new double[LEVELS.length];
    double below = 0;
    for (int bin = 0, k = 0; k < LEVELS.length; bin++) {
      double mass = counts[bin] + PRIOR[bin];
      for (; k < LEVELS.length && READ_AT[k] * total <= below + mass; k++) {
        double along = (READ_AT[k] * total - below) / mass;
        quantiles[k] = EDGES[bin] + along * (EDGES[bin + 1] - EDGES[bin]);
      }
      below += mass;
    }
    return quantiles;
  }

  void settle(long position, double outcome) {
    int slot = Math.floorMod(position, horizon);
    if (scales[slot] > 0) {
      // Outcomes that overlap say less each.
      double weight = 1 / Math.sqrt(horizon);
      for (int bin = 0; bin < BINS; bin++) {
        counts[bin] *= 1 - weight / MEMORY;
      }
      int found = Arrays.binarySearch(EDGES, 1, BINS, (outcome - centres[slot]) / scales[slot]);
      counts[found >= 0 ? found : -found - 2] += weight;
      scales[slot] = 0;
    }
  }

  void save(ByteWriter out) {
    out.putDoubles(counts).putDoubles(centres).putDoubles(scales);
  }

  void restore(ByteReader in) {
    counts = in.getDoubles();
    centres = in.getDoubles();
    scales = in.getDoubles();
  }
}
