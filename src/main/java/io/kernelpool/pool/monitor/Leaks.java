package io.kernelpool.pool.monitor;

import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.Quantiles;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.distribution.VectorSample;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Watches for members that keep matching the outcome exactly where most others don't.
 *
 * @param lastOutcome its hash. Anyone can match an outcome that stays the same.
 * @param evidence each member's matches less its misses, where that is above 0
 * @param raised the members that are suspected
 */
public record Leaks(long lastOutcome, Map<String, Double> evidence, List<String> raised) {
  public static final Leaks NONE = new Leaks(0, Map.of(), List.of());

  /** From trials: the evidence at which a member is suspected. It can gather twice as much. */
  private static final double ENOUGH = 6;

  /** From trials: whole numbers are easier to hit by skill, so a match counts for less. */
  private static final double WHOLE_MATCH = 1.0 / 3;

  /** A file may have rounded the two differently. */
  private static final double EXACT = 1e-7;

  /** After a round. Labels are left alone, since a good member often gets one right. */
  public Leaks after(List<String> members, List<Distribution> forecasts, Value outcome) {
    double[] numbers = outcome instanceof Value.Label ? new double[0] : outcome.toArray();
    long hash = Arrays.hashCode(numbers);
    if (numbers.length == 0 || hash == lastOutcome) {
      return this;
    }
    List<String> matching = new ArrayList<>(0);
    for (int i = 0; i < members.size(); i++) {
      if (matches(forecasts.get(i), numbers)) {
        matching.add(members.get(i));
      }
    }
    if (2 * matching.size() > members.size() || (matching.isEmpty() && evidence.isEmpty())) {
      return new Leaks(hash, evidence, raised);
    }
    double worth =
        Arrays.stream(numbers).allMatch(number -> number == Math.rint(number)) ? WHOLE_MATCH : 1;
    SortedMap<String, Double> next = new TreeMap<>(evidence);
    matching.forEach(member -> next.putIfAbsent(member, 0.0));
    next.replaceAll(
        (member, sum) -> Math.min(2 * ENOUGH, sum + (matching.contains(member) ? worth : -1)));
    next.values().removeIf(sum -> sum <= 0);
    return new Leaks(
        hash,
        next,
        next.entrySet().stream()
            .filter(each -> each.getValue() >= ENOUGH || raised.contains(each.getKey()))
            .map(Map.Entry::getKey)
            .toList());
  }

  private static boolean matches(Distribution forecast, double[] outcome) {
    if (forecast instanceof ScalarDistribution scalar) {
      return isExact(
          scalar instanceof Quantiles ? scalar.quantile(0.5) : scalar.mean(), outcome[0]);
    }
    double[] mean = ((VectorSample) forecast).mean();
    return IntStream.range(0, mean.length).allMatch(axis -> isExact(mean[axis], outcome[axis]));
  }

  private static boolean isExact(double forecast, double outcome) {
    return Math.abs(forecast - outcome) <= EXACT * Math.abs(outcome);
  }

  public Leaks without(String member) {
    Map<String, Double> others = new TreeMap<>(evidence);
    others.remove(member);
    return new Leaks(lastOutcome, others, Lists.filter(raised, name -> !name.equals(member)));
  }
}
