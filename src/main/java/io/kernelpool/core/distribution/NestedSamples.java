package io.kernelpool.core.distribution;

import io.kernelpool.core.math.Steps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Those of some forecasts that are each the last draws of the longest, as rolling windows are. Its
 * draws fall into <em>rings</em>: the shortest sample's, those that the next adds, and so on. Each
 * sample is a pool of rings, so one pass over the longest does the work of a pass over each.
 *
 * <p>Nesting is told from the draws alone, so a round that is read back gives the same digits.
 */
public final class NestedSamples {
  /** With fewer draws there is nothing to gain. */
  private static final int SHORTEST = 128;

  /** Masses are summed as whole multiples of one over this, so that no rounding builds up. */
  private static final double UNITS = 0x1p62;

  private final Sample longest;

  /** The distinct lengths, in increasing order. Each adds a ring. */
  private final int[] lengths;

  /** For each forecast, its outermost ring, or -1 if it is not nested. */
  private final int[] outermost;

  private NestedSamples(Sample longest, int[] lengths, int[] outermost) {
    this.longest = longest;
    this.lengths = lengths;
    this.outermost = outermost;
  }

  /** Null unless samples of at least two lengths are nested. */
  public static @Nullable NestedSamples among(List<? extends ScalarDistribution> forecasts) {
    Sample longest = null;
    for (ScalarDistribution forecast : forecasts) {
      if (forecast instanceof Sample sample
          && sample.size() >= (longest == null ? SHORTEST : longest.size() + 1)
          && !sample.isWeighted()) {
        longest = sample;
      }
    }
    if (longest == null) {
      return null;
    }
    int[] sizes = new int[forecasts.size()];
    for (int i = 0; i < sizes.length; i++) {
      sizes[i] =
          forecasts.get(i) instanceof Sample sample && sample.isSuffixOf(longest)
              ? sample.size()
              : 0;
    }
    int[] lengths = Arrays.stream(sizes).filter(size -> size > 0).sorted().distinct().toArray();
    Arrays.setAll(sizes, i -> Arrays.binarySearch(lengths, sizes[i]));
    return lengths.length < 2 ? null : new NestedSamples(longest, lengths, sizes);
  }

  boolean holds(int forecast) {
    return outermost[forecast] >= 0;
  }

  private int ringSize(int ring) {
    return lengths[ring] - (ring == 0 ? 0 : lengths[ring - 1]);
  }

  /** The ring of each of the longest sample's draws. */
  private int[] ringsOfDraws() {
    int[] rings = new int[longest.size()];
    for (int ring = 0; ring < lengths.length; ring++) {
      int from = rings.length - lengths[ring];
      Arrays.fill(rings, from, from + ringSize(ring), ring);
    }
    return rings;
  }

  /** The rings, innermost first, and then the forecasts that are not nested. */
  public List<ScalarDistribution> parts(List<ScalarDistribution> forecasts) {
    double[] draws = longest.sharedDraws();
    int[] rings = ringsOfDraws();
    double[] byRing = new double[draws.length];
    int[] next = new int[lengths.length];
    System.arraycopy(lengths, 0, next, 1, next.length - 1);
    for (int draw : longest.order()) {
      byRing[next[rings[draw]]++] = draws[draw];
    }
    List<ScalarDistribution> parts = new ArrayList<>();
    for (int ring = 0; ring < lengths.length; ring++) {
      parts.add(
          Sample.ofSorted(
              Arrays.copyOfRange(byRing, lengths[ring] - ringSize(ring), lengths[ring])));
    }
    for (int i = 0; i < outermost.length; i++) {
      if (!holds(i)) {
        parts.add(forecasts.get(i));
      }
    }
    return parts;
  }

  /** Each forecast's weights on so many {@link #parts}. */
  public List<double[]> asPools(int parts) {
    List<double[]> pools = new ArrayList<>();
    for (int i = 0, apart = lengths.length; i < outermost.length; i++) {
      double[] weights = new double[parts];
      for (int ring = 0; ring <= outermost[i]; ring++) {
        weights[ring] = (double) ringSize(ring) / lengths[outermost[i]];
      }
      if (!holds(i)) {
        weights[apart++] = 1;
      }
      pools.add(weights);
    }
    return pools;
  }

  /** The sum of the nested forecasts' shares. */
  double shareOf(double[] shares) {
    double sum = 0;
    for (int i = 0; i < outermost.length; i++) {
      sum += holds(i) ? shares[i] : 0;
    }
    return sum;
  }

  /** The pool of the nested forecasts alone, given every forecast's share. */
  Steps mixed(double[] shares) {
    double whole = shareOf(shares);
    long[] masses = new long[lengths.length];
    long total = 0;
    for (int i = 0; i < outermost.length; i++) {
      for (int ring = 0; ring <= outermost[i]; ring++) {
        long mass = Math.round(shares[i] / whole / lengths[outermost[i]] * UNITS);
        masses[ring] += mass;
        total += mass * ringSize(ring);
      }
    }
    double[] draws = longest.sharedDraws();
    int[] rings = ringsOfDraws();
    double[] values = new double[draws.length];
    double[] levels = new double[draws.length];
    long below = 0;
    int last = -1;
    for (int draw : longest.order()) {
      last += last >= 0 && draws[draw] == values[last] ? 0 : 1;
      below += masses[rings[draw]];
      values[last] = draws[draw];
      levels[last] = (double) below / (double) total;
    }
    return Steps.trimmed(values, levels, last + 1);
  }
}
