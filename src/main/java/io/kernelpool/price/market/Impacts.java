package io.kernelpool.price.market;

import static java.util.Objects.requireNonNullElse;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.math.FadingMean;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * How much each name in the calendar widens the bar that it falls in.
 *
 * @param byName the factors that its bars called for, the name last met coming last
 */
record Impacts(Map<String, FadingMean> byName) {
  static final Impacts NONE = new Impacts(Map.of());

  static final Codec<Impacts> CODEC =
      new Codec<>(
          (out, all) -> out.putMap(FadingMean.CODEC, all.byName),
          in -> new Impacts(in.getMap(FadingMean.CODEC)));

  /**
   * From trials: a name that is new is taken to bring the variance of so many ordinary hours, as a
   * central bank's decision does. Most bring less, but too wide is the safer error.
   */
  private static final double PRIOR_HOURS = 8;

  /** From trials: how many announcements that guess is worth. */
  private static final double PRIOR_WEIGHT = 1.5;

  /** From trials: what a name's past keeps at each announcement, so that it lasts about 30. */
  private static final double KEEP = 0.97;

  /** Keeps the memory small where every row has a name of its own. */
  private static final int MOST_NAMES = 500;

  /** From theory: announcements that share a bar add their variances. */
  double factor(Timing timing) {
    double variance = 1;
    for (String name : timing.announced()) {
      variance += Math.pow(factor(name, timing), 2) - 1;
    }
    return Math.sqrt(variance);
  }

  private double factor(String name, Timing timing) {
    double prior = Math.sqrt(1 + PRIOR_HOURS / timing.length());
    FadingMean found = byName.getOrDefault(name, FadingMean.NONE);
    // In logs, as on short bars the guess may be twenty times too large.
    return prior
        * Math.pow(
            Math.max(1, found.value()) / prior, found.weight() / (found.weight() + PRIOR_WEIGHT));
  }

  /** {@code surprise} is a return's size over the one that was expected with this factor. */
  Impacts after(Timing timing, double surprise) {
    Map<String, FadingMean> next = new LinkedHashMap<>(byName);
    for (String name : timing.announced()) {
      FadingMean known = requireNonNullElse(next.remove(name), FadingMean.NONE);
      next.put(name, known.after(KEEP, surprise * factor(name, timing)));
    }
    while (next.size() > MOST_NAMES) {
      next.remove(next.keySet().iterator().next());
    }
    return new Impacts(next);
  }
}
