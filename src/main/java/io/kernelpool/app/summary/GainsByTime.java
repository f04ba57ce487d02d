package io.kernelpool.app.summary;

import io.kernelpool.pool.monitor.NeweyWest;
import io.kernelpool.pool.monitor.Sequence;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Each scheme's gains over the equal pool, summed over the tracks by when they were observed.
 * Tracks err together, so a test that took their rounds as separate evidence would be too sure.
 */
final class GainsByTime {
  /** Near times share a period, so that a long backtest needs no more memory than a short. */
  private static final int MOST_PERIODS = 1 << 15;

  private final double first;
  private final double span;
  private final BitSet used = new BitSet();
  private final Map<String, double[]> gains = new HashMap<>();

  GainsByTime(long first, long last) {
    this.first = (double) first;
    span = Math.max(1, (double) last - (double) first);
  }

  /** Adds one track's gains, each with its time. */
  void add(String scheme, Sequence times, Sequence ofTrack) {
    double[] sums = gains.computeIfAbsent(scheme, name -> new double[MOST_PERIODS]);
    DoubleSupplier time = times.reader().get();
    DoubleSupplier gain = ofTrack.reader().get();
    for (long round = 0; round < times.length(); round++) {
      int period = (int) ((time.getAsDouble() - first) / span * (MOST_PERIODS - 1));
      used.set(period);
      sums[period] += gain.getAsDouble();
    }
  }

  int periods() {
    return used.cardinality();
  }

  @Nullable Double dieboldMariano(String scheme) {
    double[] sums = gains.get(scheme);
    return sums == null ? null : test(at -> sums[at]);
  }

  /** Against another scheme, in place of the equal pool. */
  @Nullable Double dieboldMariano(String scheme, String other) {
    double[] sums = gains.get(scheme);
    double[] others = gains.get(other);
    return sums == null || others == null ? null : test(at -> sums[at] - others[at]);
  }

  private @Nullable Double test(IntToDoubleFunction byPeriod) {
    OptionalDouble statistic =
        NeweyWest.tStatistic(Sequence.of(used.stream().mapToDouble(byPeriod).toArray()));
    return statistic.isPresent() ? statistic.getAsDouble() : null;
  }
}
